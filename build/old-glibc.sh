#!/bin/sh
# Usage: old-glibc.sh COMPILER FOLDER
# Fills a folder with empty stand-ins for the libraries of glibc 2.28. What is linked against them runs on that
# version and on later ones. Each symbol gets its newest version of that time, in the library that held it then.
set -eu
compiler=$1 folder=$2
mkdir -p "$folder"
cd "$folder"

for library in libc.so.6 libm.so.6; do
    readelf -W --dyn-syms "$("$compiler" -print-file-name=$library)" | awk -v library=$library '
        $7 != "UND" && split($8, name, /@+/) == 2 && name[2] ~ /^GLIBC_2/ {
            symbol = name[1]
            split(name[2], number, /[_.]/)
            rank = number[3] * 100 + number[4]
            if (number[3] >= 32 && number[3] <= 34) moved[symbol] = 1
            if (number[3] <= 28 && rank >= best[symbol]) {
                best[symbol] = rank
                version[symbol] = name[2]
                kind[symbol] = $4 == "OBJECT" ? "object" : "function"
            }
        }
        END {
            for (symbol in version) {
                home = library
                if (moved[symbol] && symbol ~ /^dl/) home = "libdl.so.2"
                if (moved[symbol] && symbol ~ /^(pthread|sem)_/) home = "libpthread.so.0"
                print home, symbol, version[symbol], kind[symbol]
            }
        }'
done | sort > symbols

for library in libc.so.6 libm.so.6 libdl.so.2 libpthread.so.0; do
    awk -v library=$library '$1 == library {
        print ".data\n.globl " $2 "\n.type " $2 ", %" $4 "\n.size " $2 ", 8\n" $2 ": .quad 0"
    }' symbols > stand-in.s
    awk -v library=$library '
        $1 == library { names[$3] = names[$3] $2 "; " }
        END { for (version in names) print version " { " names[version] "};" }' symbols > stand-in.map
    "$compiler" -shared -nostdlib stand-in.s -Wl,-z,noexecstack,--version-script=stand-in.map,-soname,$library -o $library
    ln -sf $library "${library%.*}"
done

loader=$(readelf -d "$("$compiler" -print-file-name=libc.so.6)" | sed -n 's/.*NEEDED.*\[\(ld-.*\)]/\1/p')
rm libc.so
echo "GROUP(libc.so.6 libpthread.so.0 \"$("$compiler" -print-file-name=libc_nonshared.a)\"" \
    "AS_NEEDED(\"$("$compiler" -print-file-name="$loader")\"))" > libc.so
