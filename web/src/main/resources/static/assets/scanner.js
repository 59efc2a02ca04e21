// A bar code scanner is a keyboard that types a code and Enter. Wherever the focus is, short of a field, that
// goes to the page's tag field or to the search, so its Enter can never press a button such as Start.
"use strict";

document.addEventListener("keydown", (event) => {
  const inField = event.target.matches("select, textarea, input:not([type=checkbox], [type=radio], [type=file])");
  const printable = event.key?.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey && !event.altKey;
  const field = document.getElementById("tag") ?? document.getElementById("scan");
  if (printable && !inField && field) {
    field.value = "";
    field.focus();
  }
});
