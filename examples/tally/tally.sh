#!/bin/sh
# Tally, the language of the tutorial. It runs the program in its first argument.
set -f
program=$1
set --  # the stack, top first
need() { [ "$1" -ge "$2" ] || { echo "too few values for $word" >&2; exit 1; }; }
for word in $program; do
    case $word in
        plus) need $# 2; top=$(($2 + $1)); shift 2; set -- "$top" "$@" ;;
        less) need $# 2; top=$(($2 - $1)); shift 2; set -- "$top" "$@" ;;
        twin) need $# 1; set -- "$1" "$@" ;;
        flip) need $# 2; top=$2 next=$1; shift 2; set -- "$top" "$next" "$@" ;;
        show) echo "$@" ;;
        *[!0-9-]* | -) echo "unknown word $word" >&2; exit 1 ;;
        *) set -- "$word" "$@" ;;
    esac
done
