"""One text as different people and programs would save it."""

import codecs

WAYS = {
    "plain": lambda text: text.encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 BE": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "stray spaces": lambda text: ("\n \n " + text.replace("\n", " \t\n  ") + " \n\n").encode(),
}
