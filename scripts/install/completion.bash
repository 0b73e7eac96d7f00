# Bash completion for Klausel's programs. Options, their choices and commands are read from the
# program's own help, so they are always those of the installed version.

# _klausel_values PROGRAM OPTION: the words that the option takes, if they are a fixed list.
_klausel_values() {
  if [[ $2 == --backend ]]; then
    "$1" --list-backends | sed -n '2,$s/^\([a-z0-9][a-z0-9-]*\) .*/\1/p'
  else
    "$1" --help | sed -n "s/^  .*${2//[^a-zA-Z0-9-]/}=\([a-z0-9-]*|[a-z0-9|-]*\).*/\1/p" |
      tr '|' '\n'
  fi
}

# _klausel_options PROGRAM: every spelling, ending in = where a value follows.
_klausel_options() {
  "$1" --help | sed -n 's/^  \(-.*\)/\1/p' | sed 's/  .*//' | tr -s ', ' '\n' |
    sed -n 's/^--\[no-\]\(.*\)/--\1 --no-\1/p; s/^\(-[a-zA-Z0-9-]*=\{0,1\}\).*/\1/p' | tr ' ' '\n'
}

_klausel() {
  local program=${1/#\~\//$HOME/} word=$2 candidate option='' candidates=''
  # Bash splits --name=value into three words.
  if [[ ${COMP_WORDS[COMP_CWORD]} == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 1]} word=''
  elif [[ $3 == = ]]; then
    option=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  if [[ $option ]]; then
    candidates=$(_klausel_values "$program" "$option" 2>/dev/null)
  elif [[ $word == -* ]]; then
    candidates=$(_klausel_options "$program" 2>/dev/null)
  elif [[ $COMP_CWORD == 1 && $program =~ -(gen|logic)$ ]]; then
    candidates=$("$program" --help 2>/dev/null | sed -n 's/^  \([a-z0-9][a-z0-9-]*\) .*/\1/p')
  fi

  COMPREPLY=()
  while read -r candidate; do
    if [[ $candidate && $candidate == "$word"* ]]; then COMPREPLY+=("$candidate"); fi
  done <<<"$candidates"
  if [[ ${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}

# Where there is no candidate, bash completes file names.
complete -o default -F _klausel klausel klausel-check klausel-gen klausel-logic
