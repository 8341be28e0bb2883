# The licence notices of what is linked into a binary.

# The runtime's come from the very package that a variant was linked against.
function Write-Notices([string] $Variant, [string] $Path, [string[]] $Libraries = @()) {
    $assets = Get-ChildItem "$Artifacts/work/$Variant/obj/*/project.assets.json" | ForEach-Object { Get-Content -Raw $_ | ConvertFrom-Json -AsHashtable }
    $runtime = foreach ($project in $assets) {
        foreach ($package in $project.project.frameworks.Values | ForEach-Object { $_['downloadDependencies'] }) {
            if ($package -and $package.name -like '*.Runtime.NativeAOT.*') {
                $version = $package.version.Trim('[', ']').Split(',')[0]
                $project.packageFolders.Keys | ForEach-Object { Join-Path $_ $package.name.ToLower() $version } | Where-Object { Test-Path $_ }
            }
        }
    }

    $folder = @($runtime)[0]
    $texts = @('The .NET runtime is linked into this binary.') + (Get-Content -Raw "$folder/LICENSE.TXT", "$folder/THIRD-PARTY-NOTICES.TXT")
    Set-Content $Path (($texts + @($Libraries | ForEach-Object { Get-Content -Raw $_ })) -join "`n`n")
}
