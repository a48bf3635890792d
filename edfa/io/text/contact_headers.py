"""The headers of columns that no plan depends on, but that drivers and geocoders need."""

import re

from edfa.io.text.headers import split_header

PHONE = re.compile(r".*(phone|mobile|telefon|telefoon|handy|movil).*|(contact)?(tel|cell)(no|nr|number)?\d?")
_ELSEWHERE = "(?!.*(mail|billing|invoice)|ip|web)"
ADDRESS = re.compile(
    rf"{_ELSEWHERE}.*(add?ress?e?|street|stra(ss|ß)e|straat|anschrift|direcci|indirizzo).*|addr\d?|rue"
)
HOUSE_NUMBER = re.compile(r"(house|street|building|haus|huis)(no|nr|num|number|nummer)")
LOCALITY = re.compile(
    rf"{_ELSEWHERE}(.*(post(al)?code|codepostal|zip|plz).*|(delivery|shipping|customer)?(city|town))"
    r"|suburb|village|ort|stadt|(woon)?plaats|ville|ciudad"
)
REGION = re.compile(r"(delivery|shipping|customer)?(state|province|county|country)|land|pays|pais")
NOTES = re.compile(r".*(notes?|comments?|remarks?|instructions?|bemerkung(en)?|hinweise?|opmerking(en)?|notas)")
DOUBT = "Doubt"  # about a position, in the tables that we write


def holds(kind: re.Pattern[str], header: str) -> bool:
    return bool(kind.fullmatch(split_header(header)[0]))
