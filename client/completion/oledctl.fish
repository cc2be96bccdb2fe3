# Completion for oledctl(1). The program itself knows what may come next.

function __oledctl_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l option (string match -r -- '^--[a-z]+=' "$current")

    if test -n "$option"
        set -a words (string trim -r -c = -- $option)
        set current (string replace -- $option '' "$current")
    end
    set -l candidates ($words[1] --complete $words[2..-1] "$current" 2>/dev/null)
    if test "$candidates[1]" = :files
        set candidates (__fish_complete_path "$current")
    end
    for candidate in $candidates
        printf '%s%s\n' "$option" $candidate
    end
end

complete -c oledctl -f -a '(__oledctl_complete)'
