# Descriptor 9 keeps our pipe, wherever an example sends its output.
exec 9>&1
[ -z "${BASH_VERSION-}" ] || shopt -s expand_aliases
[ -z "${ZSH_VERSION-}" ] || setopt posix_builtins

# Reports an example's status and hands it on as `$?`. A `set -e` lasts for one example only.
_stackspec_end() {
    set +e
    command printf '\036%s exit %s\n' {marker} "$1" >&9
    return "$1"
}
