namespace Straight.Wasm;

/// <summary>The arguments of one call from JavaScript, other than its <see cref="Inputs"/>.</summary>
/// <param name="Numbers">
/// A job on an image has the image's width, height and format first, then the mask's width and height, which are -1
/// without a mask, and then numbers of its own. NaN stands for a number that is not given.
/// </param>
/// <param name="Options">The options of detection.</param>
/// <param name="Progress">The callback, if there is one.</param>
internal readonly record struct Call(double[] Numbers, DetectorOptions Options, ProgressCallback? Progress)
{
    private const int ImageNumbers = 5;

    public ImageView Image =>
        new(Inputs.Items<byte>(Input.Image), (int)Numbers[0], (int)Numbers[1], (PixelFormat)Numbers[2]);

    public ImageView Mask =>
        Numbers[3] < 0 ? default : new ImageView(Inputs.Items<byte>(Input.Mask), (int)Numbers[3], (int)Numbers[4]);

    /// <summary>One of the numbers after those of the image and the mask, or null if it is not given.</summary>
    public double? AfterImage(int index) =>
        double.IsNaN(Numbers[ImageNumbers + index]) ? null : Numbers[ImageNumbers + index];
}
