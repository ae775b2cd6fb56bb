# Completion of lockstep for bash. In ~/.bashrc: source <(lockstep completion bash)
_lockstep() {
  local line=${COMP_LINE:0:COMP_POINT} word
  # Bash replaces only $2, the part of the last word after any "=".
  local last=${line##*[[:space:]]}
  last=${last//[\"\']/}
  local kept=${last%"$2"}
  COMPREPLY=()
  while IFS= read -r word; do
    [[ $word == *[.=] ]] || word+=" "
    COMPREPLY+=("${word#"$kept"}")
  done < <("${1/#\~\//$HOME/}" completion "--line=$line" 2>/dev/null </dev/null)
  if ((${#COMPREPLY[@]} > 0)); then
    compopt -o nospace 2>/dev/null
  fi
  return 0
}
complete -o default -F _lockstep lockstep
