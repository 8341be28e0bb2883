#if !HOSTED
// DNNE generates these two attributes in the hosted build.
namespace DNNE;

[AttributeUsage(AttributeTargets.Method)]
internal sealed class C99DeclCodeAttribute(string code) : Attribute
{
    public string Code { get; } = code;
}

[AttributeUsage(AttributeTargets.Parameter | AttributeTargets.ReturnValue)]
internal sealed class C99TypeAttribute(string code) : Attribute
{
    public string Code { get; } = code;
}
#endif
