# Lint, tests, benchmarks and training.

function Build-Probe {
    $level = (Test-TunedCpu) ? @('-p:IlcInstructionSet=x86-64-v3') : @()
    $null = Publish-Project bench/Straight.Probe probe (@('-r', $HostRid) + $level)
}

function Invoke-Lint([string] $Python) {
    Write-Host 'Lint and types'

    # The C# tests run from this build. It keeps Debug.Assert, and is optimised so that it allocates as a release does.
    dotnet build Straight.sln -c Debug -p:Optimize=true -v quiet -tl:off
    dotnet run --project build/Straight.Lint -c Debug --no-build -- src bindings/c bench build tests
    dotnet format Straight.sln --verify-no-changes --no-restore
    & $Python -m flake8

    # Before 1.7, mypy kept typed keyword arguments behind a flag.
    $mypy = [version] ((& $Python -m mypy --version) -replace '^mypy ([\d.]+).*', '$1')
    & $Python -m mypy --cache-dir "$Artifacts/mypy" @($mypy -lt '1.7' ? '--enable-incomplete-feature=Unpack' : @())
}

function Invoke-Tests([string[]] $PytestArguments) {
    $python = Install-TestTools
    Invoke-Lint $python
    dotnet run --project tests/Straight.Tests -c Debug --no-build
    Build-Cli
    Build-Packages
    if ($IsLinux) {
        Build-Probe
        & $python -m pytest @PytestArguments
    }
    else {
        Write-Host 'SKIPPED all of pytest but tests/portable: the rest needs Linux, for its forks, signals and linker'
        & $python -m pytest tests/portable
    }

    if ($problem = Get-DnneProblem $env:STRAIGHT_DNNE_FEED) {
        Write-Host "SKIPPED the hosted build's tests: $problem"
        return
    }

    Build-Hosted
    & $python -m pytest --hosted @($IsLinux ? 'tests/library', 'tests/hosted' : @()) tests/portable
}

# Unlike the tests, this skips no build: it fails if a platform's tools cannot be had.
function Test-Platforms {
    if ($HostRid -ne 'linux-x64') { throw 'this target runs on linux-x64' }
    $python = Get-Python numpy, scipy, cv2, PIL, pytest, build, setuptools, wheel
    if (-not (Test-Program qemu-aarch64) -and -not (Install-Debian qemu-user)) { throw 'qemu-user is needed' }
    if (-not (Test-Program wine) -and -not (Install-Debian wine, wine64)) { throw 'Wine is needed' }
    Build-Native
    Build-Packages linux-arm64
    Build-Packages win-x64
    Build-Cli
    Get-OldGlibc
    & $python -m pytest tests/platforms
}

function Invoke-Bench([string[]] $Arguments) {
    $python = Get-Python numpy, scipy, cv2, ezdxf
    Build-Native
    Build-Probe
    $env:PYTHONPATH = "$Root/bindings/python"
    Set-Location $Caller
    & $python "$Root/bench/run.py" @Arguments
}

function Expand-Datasets([string[]] $Arguments) {
    $python = Get-Python numpy, scipy, PIL
    Set-Location $Caller
    & $python "$Root/bench/datasets.py" @Arguments
}

function Invoke-Training([string] $Script, [string[]] $Arguments) {
    $null = Install-Debian ($TorchPackages + $FontPackages + 'python3-opencv', 'python3-pil')
    $python = Get-Python numpy, cv2, PIL, torch
    Build-Probe
    $env:OPENBLAS_NUM_THREADS = 1
    Set-Location $Caller
    & $python "$Root/training/$Script" @Arguments
}

# This network learns from photographs, and is small enough for SciPy. So it needs neither torch nor fonts.
function Invoke-StructureTraining([string[]] $Arguments) {
    $null = Install-Debian ('python3-opencv', 'python3-scipy')
    $python = Get-Python numpy, scipy, cv2
    Build-Probe
    $env:OPENBLAS_NUM_THREADS = 1
    Set-Location $Caller
    & $python "$Root/training/train_structure.py" @Arguments
}
