# What a library needs from its toolchain to run on another system than this one. Each function returns options for
# `dotnet publish`.

function Get-LinuxOptions([string] $Rid) {
    $compiler = Get-Compiler $Rid
    if ($Rid -ne $HostRid) {
        if (-not (Install-Debian clang, gcc-aarch64-linux-gnu, libc6-dev-arm64-cross) -and -not (Test-Program $compiler)) {
            throw "$Rid needs clang and $compiler"
        }
        '-p:ObjCopyName=aarch64-linux-gnu-objcopy'
    }

    $standIns = "$Artifacts/work/glibc-$Rid"
    if (-not (Test-Path "$standIns/done" -NewerThan (Get-Item "$Root/build/old-glibc.sh").LastWriteTime)) {
        New-EmptyFolder $standIns
        sh "$Root/build/old-glibc.sh" $compiler $standIns
        $null = New-Item "$standIns/done"
    }
    "-p:HostCompiler=$compiler", "-p:OldGlibc=$standIns"
}

function Get-Compiler([string] $Rid) {
    switch ($Rid) {
        $HostRid { return 'cc' }
        linux-arm64 { return 'aarch64-linux-gnu-gcc' }
        win-x64 { return 'x86_64-w64-mingw32-gcc' }
        default { throw "$Rid cannot be built on $HostRid" }
    }
}

# Microsoft's linker and import libraries are replaced by LLVM's and MinGW's, and its static C runtime by windows-crt.c.
function Get-WindowsOptions {
    $compiler = Get-Compiler win-x64
    $null = Install-Debian lld, llvm, gcc-mingw-w64-x86-64-win32
    foreach ($program in $compiler, 'lld-link', 'llvm-lib', 'llvm-dlltool') {
        if (-not (Test-Program $program)) { throw "win-x64 needs $program" }
    }

    $env:LIB = "$Artifacts/work/windows-libraries"
    New-EmptyFolder $env:LIB
    Push-Location $env:LIB
    try {
        $imports = 'advapi32 bcrypt crypt32 iphlpapi kernel32 mswsock ncrypt normaliz ntdll ole32 oleaut32 secur32 user32 version ws2_32 uuid ucrt'
        foreach ($name in -split $imports) { New-Link "$env:LIB/$name.lib" (& $compiler "-print-file-name=lib$name.a") }
        & $compiler -O2 -Wall -Werror -Wno-array-bounds -ffreestanding -fno-stack-protector -c "$Root/build/windows-crt.c" -o crt.o
        ar x (& $compiler -print-libgcc-file-name) _chkstk_ms.o
        llvm-lib /out:LIBCMT.lib crt.o _chkstk_ms.o
        Set-Content libcpmt.lib "!<arch>"

        # MinGW's import library leaves these to its own maths library.
        $functions = -split 'atan2 ceil ceilf cos floor floorf fmod fmodf sin log strnlen'
        Set-Content missing.def ('LIBRARY ucrtbase.dll', 'EXPORTS' + $functions)
        llvm-dlltool -m i386:x86-64 -d missing.def -l OLDNAMES.lib
    }
    finally {
        Pop-Location
    }

    '-p:DisableUnsupportedError=true', '-p:IlcUseEnvironmentalTools=true', '-p:CppLinker=lld-link', '-p:EnableSourceLink=false'
}

# Gets a real glibc 2.28 from conda-forge. Its tests are skipped if that fails.
function Get-OldGlibc {
    $folder = "$Artifacts/work/sysroot-2.28"
    if (-not (Test-Path "$folder/conda-meta") -and (Test-Program micromamba)) {
        $null = Test-Success { micromamba create -y -p $folder -c conda-forge --override-channels 'sysroot_linux-64=2.28' }
    }
}
