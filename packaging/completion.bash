# shellcheck shell=bash
# Completes from each program's own --help, and otherwise leaves it to the file names.
_packwatch() {
  local program=${COMP_WORDS[0]} word=${COMP_WORDS[COMP_CWORD]} command=() choices=
  if [[ $program == *packwatch-* ]]; then command=("${COMP_WORDS[1]}"); fi
  if ((${#command[@]} && COMP_CWORD == 1)); then
    choices=$("$program" --help | sed -n '/^Subcommands:/,$s/^  \([a-z]\+\).*/\1/p')
  elif [[ $word == -* ]]; then
    choices=$("$program" "${command[@]}" --help 2>/dev/null | grep -o -- '--[a-z-]\+')
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}
complete -o default -F _packwatch packwatch packwatch-cli packwatch-sim
