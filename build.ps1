<#
Usage: ./build.sh TARGET [ARGUMENTS]

  run [IMAGE]     detect on an image, or the sample, and write artifacts/overlay.png
  test [ARGS]     set up, then lint, types and all tests; ARGS go to pytest
  native [RID]    the library and headers, in artifacts/native (or artifacts/RID)
  cli             artifacts/cli/straight
  hosted [FEED]   the DNNE build, in artifacts/hosted; FEED is a folder of NuGet packages
  pack [RID]      wheel, NuGet packages and C archive, in artifacts/packages; RID may be linux-arm64 or win-x64
  platforms       build and run linux-arm64 under qemu-user, win-x64 under Wine, a CPU without AVX2, and glibc 2.28
  wasm            the npm package, in artifacts/packages, and the playground, in artifacts/playground
  playground [PORT]
                  serve the playground on this machine, after building it if it is missing
  test-wasm       build both, then lint, check the types, and test in Node and in Chromium
  mirrors         write the C# and ctypes mirrors of straight.h again
  train [ARGS]    make the weights of the judge of strokes again; needs torch, see docs/judge.md
  train-outlines [ARGS]
                  the same for the network that verifies quadrilaterals; see docs/outlines.md
  train-structure --photos FOLDER --labels FOLDER
                  the same for the order by structure, from York Urban; see docs/structure.md
  bench [ARGS]    accuracy and speed beside OpenCV's detectors; see `bench --help`
  bench-wasm [--photos FOLDER]
                  the npm package's size, and its time over the native library's
  datasets [ARGS] lay out York Urban and Oxford's sequences for `bench`; see docs/figures.md
#>
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $true
Set-StrictMode -Version Latest

$Root = $PSScriptRoot
$Caller = $env:STRAIGHT_CALLER ?? $PWD.Path
$Artifacts = Join-Path $Root artifacts
$Version = (Get-Content "$Root/VERSION").Trim()
$HostRid = "$($IsWindows ? 'win' : $IsMacOS ? 'osx' : 'linux')-$([Runtime.InteropServices.RuntimeInformation]::OSArchitecture)".ToLower()

# Build servers would outlive the script and hold its output open.
$env:MSBUILDDISABLENODEREUSE = 1
$env:UseSharedCompilation = 'false'

. "$Root/build/setup.ps1"
. "$Root/build/cross.ps1"
. "$Root/build/notices.ps1"
. "$Root/build/products.ps1"
. "$Root/build/packages.ps1"
. "$Root/build/checks.ps1"
. "$Root/build/web.ps1"

function Invoke-Run([string] $Image = "$Root/samples/rocket.jpg") {
    Write-Host 'Compiling the command for this CPU. The first time takes about a minute; later runs take seconds.'
    $program = Publish-Command -Tuned:(Test-TunedCpu)
    & $program ([IO.Path]::GetFullPath($Image, $Caller)) --overlay "$Artifacts/overlay.png" --output "$Artifacts/segments.csv"
    "$(@(Get-Content "$Artifacts/segments.csv").Count - 1) segments: see artifacts/overlay.png and artifacts/segments.csv"
}

$target, [string[]] $rest = $args
$rest ??= @()
Push-Location $Root
try {
    switch ($target) {
        run { Invoke-Run @rest }
        test { Invoke-Tests $rest }
        native { Build-Native @rest }
        cli { Build-Cli }
        hosted { Build-Hosted @rest }
        pack { Build-Packages @rest }
        platforms { Test-Platforms }
        wasm { Build-Web }
        playground { Start-Playground @rest }
        test-wasm { Test-Web }
        mirrors { & (Get-Python pycparser) "$Root/build/mirrors.py" }
        train { Invoke-Training train.py $rest }
        train-outlines { Invoke-Training train_outlines.py $rest }
        train-structure { Invoke-StructureTraining $rest }
        bench { Invoke-Bench $rest }
        bench-wasm { Invoke-WebBench $rest }
        datasets { Expand-Datasets $rest }
        default {
            [Console]::Error.WriteLine(((Get-Content -Raw $PSCommandPath) -split '<#|#>')[1].Trim())
            exit ($target -in $null, 'help', '--help' ? 0 : 2)
        }
    }
}
catch {
    [Console]::Error.WriteLine("build: $target failed: $($_.Exception.Message)")
    exit 1
}
finally {
    Pop-Location
}
