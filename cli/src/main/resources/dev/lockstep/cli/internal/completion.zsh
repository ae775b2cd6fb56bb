# Completion of lockstep for zsh. In ~/.zshrc, after compinit: source <(lockstep completion zsh)
_lockstep() {
  local -a found
  found=(${(f)"$("${${(Q)words[1]}/#\~\//$HOME/}" completion "--line=${words[1,CURRENT-1]} $PREFIX" 2>/dev/null </dev/null)"})
  if (( $#found )); then
    compadd -Q -S '' -- ${(M)found:#*[.=]}
    compadd -Q -- ${found:#*[.=]}
    return 0
  fi
  compset -P '*='
  _files
}
compdef _lockstep lockstep
