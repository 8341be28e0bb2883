# The wheel, the C archive and the NuGet packages.

function Build-Packages([string] $Rid = $HostRid) {
    $python = Get-Python build, setuptools, wheel
    $packages = "$Artifacts/packages"
    if ($Rid -eq $HostRid) { New-EmptyFolder $packages } else { $null = New-Item $packages -ItemType Directory -Force }
    Build-Native $Rid
    $native = Get-NativeFolder $Rid

    Write-Host 'Packing'
    try {
        $env:STRAIGHT_PREBUILT = "$native/lib"
        & $python -I -m build --wheel --no-isolation --outdir $packages "$Root/bindings/python" *> "$Artifacts/wheel.log"
    }
    catch {
        throw "the wheel did not build; see artifacts/wheel.log"
    }
    finally {
        $env:STRAIGHT_PREBUILT = $null
    }

    $name = "straight-$Version-$Rid"
    $stage = "$Artifacts/work/archive/$name"
    New-EmptyFolder $stage
    # Through tar, which keeps links as links.
    tar -C $native -cf "$stage.tar" .
    tar -C $stage -xf "$stage.tar"
    Copy-Item "$Root/LICENSE", "$Root/docs/c.md", "$Root/bindings/c/examples" $stage -Recurse
    if ($Rid -like 'win-*') {
        Compress-Archive $stage "$packages/$name.zip" -Force
    }
    else {
        tar -C (Split-Path $stage) -czf "$packages/$name.tar.gz" $name
    }

    foreach ($project in 'Core', 'Cli') {
        dotnet pack "$Root/src/Straight.$project" -c Release -v quiet -tl:off -o $packages
    }
}
