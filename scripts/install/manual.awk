# usage: PROGRAM --help | awk -v version=V -f manual.awk - TEMPLATE
#
# Writes a man page: the template, with the entries of the help text in place of @HELP@. An entry
# is indented by two spaces, and two more spaces part it from its description.

function escape(text) {
  gsub(/\\/, "\\(rs", text)
  gsub(/-/, "\\-", text)
  return "\\&" text
}

function add(line) {
  help = help line "\n"
}

FILENAME != ARGV[2] {
  text = $0
  sub(/^ +/, "", text)
  if (text == "") {
    in_entry = 0
  } else if ($0 ~ /^  [^ ]/) {
    if (heading != "")
      add(".SS " escape(heading))
    heading = ""
    gap = index(text, "  ")
    add(".TP\n\\fB" escape(gap ? substr(text, 1, gap - 1) : text) "\\fR")
    text = substr(text, gap)
    sub(/^ +/, "", text)
    if (gap)
      add(escape(text))
    in_entry = 1
  } else if ($0 ~ /^ / && in_entry) {
    add(escape(text))
  } else {
    # A line of its own straight above entries is their heading. The template replaces other prose.
    heading = previous == "" && FNR > 1 ? text : ""
    sub(/:$/, "", heading)
    in_entry = 0
  }
  if (text == "" && !in_entry)
    heading = ""
  previous = $0
  next
}

$0 == "@HELP@" {
  printf "%s", help == "" ? "See the output of \\fB\\-\\-help\\fR.\n" : help
  next
}

{
  gsub(/@VERSION@/, version)
  print
}
