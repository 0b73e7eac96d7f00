/* What to tell the user about text that is not DIMACS CNF. Neither function moves the cursor. */
#ifndef BASE_IO_DIMACS_ADVICE_H
#define BASE_IO_DIMACS_ADVICE_H

#include "base/io/scanner.h"

/* For a word that is neither a literal nor the start of a known kind of line. */
const char *advice_on_word(struct scanner *scanner);

/* For the word after the `p` of a header. */
const char *advice_on_format(struct scanner *scanner);

#endif
