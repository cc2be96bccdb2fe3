# shellcheck shell=bash
# Completion for oledctl(1). The program itself knows what may come next.

_oledctl() {
    local word candidate current=${COMP_WORDS[COMP_CWORD]} words=()

    # Bash makes three words of --name=value.
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word == = ]] || words+=("$word")
    done
    [[ $current == = ]] && current=

    COMPREPLY=()
    while IFS=$'\t' read -r candidate _; do
        if [[ $candidate == :files ]]; then
            compopt -o default
        else
            # Any client can name a screen, so a name must not reach the command line bare.
            printf -v candidate %q "$candidate"
            [[ $candidate == "$current"* ]] && COMPREPLY+=("$candidate")
        fi
    done < <("${1/#\~\//$HOME/}" --complete "${words[@]}" "$current" 2>/dev/null)
    return 0
}

complete -F _oledctl oledctl
