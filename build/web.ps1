# The npm package and the playground, which run the engine as WebAssembly.

# The nearest to the runtime's own that conda-forge has. src/Straight.Wasm/WithoutWorkload.targets depends on it.
$EmscriptenVersion = '3.1.58'

# The runtime refuses an older one, which lacks WebAssembly's exceptions.
$MinNodeVersion = [version] '20.0'

# Gets Node and the tools of package.json.
function Install-NodeTools {
    if (-not (Test-Program npm) -and -not (Install-Debian npm)) { throw 'Node 20 or later is needed, with npm' }
    $found = [version] (node -p process.versions.node)
    if ($found -lt $MinNodeVersion) { throw "Node 20 or later is needed, and this one is $found" }
    $installed = "$Root/node_modules/.package-lock.json"
    if (-not (Test-Path $installed -NewerThan (Get-Item "$Root/package-lock.json").LastWriteTime)) {
        npm ci --no-audit --no-fund --loglevel error | Out-Host
    }
}

# The options of `dotnet publish` that name the compiler. With the wasm-tools workload there are none.
function Get-EmscriptenOptions {
    if ((dotnet workload list) -match '^wasm-tools\s') { return }
    $prefix = "$Artifacts/work/emscripten"
    if (-not (Test-Path "$prefix/done")) {
        if ($IsWindows -or -not (Test-Program micromamba)) {
            throw 'run `dotnet workload install wasm-tools`, or on Linux install micromamba, which then gets Emscripten'
        }

        Write-Host "Getting Emscripten $EmscriptenVersion from conda-forge. It takes 2 GB in artifacts/work."
        Remove-Item $prefix -Recurse -Force -ErrorAction Ignore
        $package = "emscripten=$EmscriptenVersion"
        if (-not (Test-Success { micromamba create -y -p $prefix -c conda-forge --override-channels $package })) {
            throw "micromamba could not get $package from conda-forge"
        }

        # Activating the environment writes Emscripten's configuration.
        micromamba run -p $prefix emcc --version *> $null
        $null = New-Item "$prefix/done"
    }

    "-p:EmscriptenPrefix=$prefix"
}

function Build-Web {
    Install-NodeTools
    $options = @(Get-EmscriptenOptions)
    Write-Host 'Compiling to WebAssembly. The first time takes some minutes.'

    # Emscripten's tools are talkative, so their output is shown only after a failure.
    $log = "$Artifacts/wasm.log"
    $options += '-noConsoleLogger', "-flp:logFile=$log;verbosity=minimal"
    try {
        $out = Publish-Project src/Straight.Wasm wasm $options
    }
    catch {
        throw 'the engine did not compile to WebAssembly; see artifacts/wasm.log'
    }

    Set-Folder "$Artifacts/javascript" { Write-NpmPackage $out $args[0] }
    $unfinished = "$Artifacts/work/unfinished/packages"
    New-EmptyFolder $unfinished
    $null = npm pack "$Artifacts/javascript" --pack-destination $unfinished --loglevel error
    Move-Packages $unfinished
    Set-Folder "$Artifacts/playground" { Write-Playground $args[0] }
    Write-Host "Built artifacts/packages/straight-$Version.tgz and artifacts/playground"
}

function Write-NpmPackage([string] $Published, [string] $Folder) {
    $source = "$Root/bindings/javascript"
    Copy-Item "$source/src", "$source/README.md", "$Root/LICENSE" $Folder -Recurse
    Copy-Item "$Published/wwwroot/_framework" "$Folder/runtime" -Recurse
    $manifest = (Get-Content -Raw "$source/package.json.in").Replace('@VERSION@', $Version)
    Set-Content "$Folder/package.json" $manifest -NoNewline
    $notices = Get-Content "$Published/notices.txt" | ForEach-Object { Get-Content -Raw $_ }
    $introduction = "The .NET runtime and Emscripten's libraries are linked into this package."
    Set-Content "$Folder/THIRD-PARTY-NOTICES.txt" ((@($introduction) + $notices) -join "`n`n")
    npm exec --no -- tsc --project "$source/tsconfig.json" --outDir "$Folder/types" | Out-Host
}

function Write-Playground([string] $Folder) {
    Copy-Item "$Root/playground/*" $Folder -Recurse -Exclude *.ts
    Copy-Item "$Root/samples/rocket.jpg" "$Folder/samples"
    New-EmptyFolder "$Folder/javascript"
    Copy-Item "$Artifacts/javascript/*" "$Folder/javascript" -Recurse -Exclude types, package.json, README.md

    # Without this file, GitHub Pages would run its own site generator over the folder.
    $null = New-Item "$Folder/.nojekyll"
}

function Start-Playground([int] $Port = 8000) {
    if (-not (Test-Path "$Artifacts/playground")) { Build-Web }
    $python = Get-Python http
    & $python -m http.server $Port --bind 127.0.0.1 --directory "$Artifacts/playground"
}

# Unlike the other tests, this skips no build: it fails if the compiler cannot be had.
function Test-Web {
    $python = Get-Python numpy, scipy, cv2, PIL, pytest
    Build-Web
    Write-Host 'Lint and types'
    npm exec --no -- eslint --max-warnings 0
    npm exec --no -- tsc --noEmit

    # The project is not in the solution, so that the other builds need none of its packs.
    dotnet build src/Straight.Wasm -c Debug -v quiet -tl:off
    dotnet format src/Straight.Wasm --verify-no-changes --no-restore

    if (-not $env:STRAIGHT_CHROMIUM -and -not (Test-Program chromium)) { $null = Install-Debian chromium }
    node --test --test-concurrency=1 --test-reporter=spec (Get-ChildItem tests/web/*.test.js).FullName
    Build-Native
    & $python -m pytest tests/web
}

function Invoke-WebBench([string[]] $Arguments) {
    $python = Get-Python numpy, scipy, cv2
    Build-Web
    Build-Native
    $env:PYTHONPATH = "$Root/bindings/python"
    Set-Location $Caller
    & $python "$Root/bench/web.py" @Arguments
}
