# Bash completion for the qiss tools. The options come from each tool's own --help.
# shellcheck shell=bash

_qiss() {
    local tool=$1 word=$2 option=$3 choices=
    [[ $option == = ]] && option=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $word == = ]] && word=
    case $option in
    --circuit)
        choices="fourier published toffoli narrow"
        [[ $tool == *export ]] || choices+=" all"
        ;;
    --format)
        choices="text markdown latex csv json"
        [[ $tool == *export ]] && choices="qasm2 qasm3 dot qdk lp diagram quantikz svg"
        ;;
    --encoding) choices="plain weighted guided" ;;
    --table) choices="components operators qubits encoding" ;;
    --price) choices="expected budget-99 stop-rule" ;;
    --plot-size) choices="column" ;;
    --paper) choices="2 4 5" ;;
    --part) choices="grover oracle" ;;
    --physical) choices="gate_ns_e3 gate_ns_e4 gate_us_e3 gate_us_e4 all" ;;
    --model | --qasm | --schedule | --plot | --output | -o)
        compopt -o filenames 2>/dev/null
        [[ $option == --model ]] && choices="paper three-shop figure1 two-models figure1-two-models"
        mapfile -t COMPREPLY < <(compgen -f -W "$choices" -- "$word")
        return
        ;;
    *)
        local help
        help=$("$tool" --help 2>/dev/null)
        # An option that takes a number has nothing to offer.
        [[ $option == --* && $help == *" $option "[[:upper:]]* ]] ||
            choices=$(sed -n 's/^  \(-., \)\{0,1\}\(--[a-z-]*\).*/\2/p' <<<"$help")
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -F _qiss qiss-estimate qiss-simulate qiss-verify qiss-solve qiss-export
