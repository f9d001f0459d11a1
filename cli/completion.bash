# shellcheck shell=bash
# Bash completion for lumr. Commands, options and choices are read from the program's own help, so they stay true.

# _lumr_section HELP TITLE: the first word of each entry under that title.
_lumr_section() {
    sed -n "/^$2:/,/^\$/s/^  \([^ ]\{1,\}\).*/\1/p" <<<"$1"
}

# _lumr_offer WORDS: adds those that start with the caller's $current.
_lumr_offer() {
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$1" -- "$current")
}

_lumr_offer_files() {
    compopt -o filenames 2>/dev/null
    mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -f -- "$current")
}

# _lumr_offer_values ENTRY: the values of an option, from its line in the help.
_lumr_offer_values() {
    local choices=': ([a-z].*, .*)$'
    if [[ $1 == *" FILE"* ]]; then
        _lumr_offer_files
    elif [[ $1 == *" z=Z"* ]]; then
        compopt -o nospace 2>/dev/null
        _lumr_offer "x= y= z="
    elif [[ $1 =~ $choices ]]; then
        _lumr_offer "$(sed 's/([^)]*)//g; s/,//g' <<<"${BASH_REMATCH[1]}")"
    fi
}

# _lumr_offer_operands HELP PROGRAM
_lumr_offer_operands() {
    local operand range='from ([0-9]+) to ([0-9]+), or all'
    operand=$(_lumr_section "$1" Positionals)
    if [[ $operand == PROBLEM || $operand == NAME ]]; then
        _lumr_offer "$("$2" show 2>/dev/null | sed '1,2d; s/ .*//')"
    fi
    if [[ $operand == MESH ]]; then
        _lumr_offer "naca ramp wing"
    fi
    if [[ $operand == N && $1 =~ $range ]]; then
        _lumr_offer "$(seq "${BASH_REMATCH[1]}" "${BASH_REMATCH[2]}") all"
    elif [[ -n $operand && $operand != NAME ]]; then
        _lumr_offer_files
    fi
}

_lumr() {
    local command=("${COMP_WORDS[0]/#\~\//$HOME/}") current=${COMP_WORDS[COMP_CWORD]}
    local previous=${COMP_WORDS[COMP_CWORD - 1]} help word entry
    COMPREPLY=()

    # Bash splits --method=direct into three words.
    if [[ $current == = ]]; then
        current=
    elif [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    help=$("${command[@]}" --help 2>/dev/null) || return 0
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        _lumr_section "$help" Subcommands | grep -qxF -- "$word" || break
        command+=("$word")
        help=$("${command[@]}" --help 2>/dev/null)
    done

    # An option takes a value if a placeholder follows it after a single space.
    if [[ $previous =~ ^-[-a-z]+$ ]] && entry=$(grep -E -- "^  (-[^ ]*,)?$previous(,[^ ]*)? [^ ]" <<<"$help"); then
        _lumr_offer_values "$entry"
    elif [[ $current == -* ]]; then
        _lumr_offer "$(_lumr_section "$help" Options | tr , ' ')"
    else
        _lumr_offer "$(_lumr_section "$help" Subcommands)"
        _lumr_offer_operands "$help" "${command[0]}"
    fi
}

complete -F _lumr lumr
