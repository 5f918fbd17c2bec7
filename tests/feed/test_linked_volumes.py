"""A link to a dependent volume shows the title of the set, so the feed follows that set too."""

import pytest

from feeding import statuses, update
from support import pica3

pytestmark = pytest.mark.usefixtures("folder")

LINK_AND_VOLUME = "0100 <1> ¶ 0500 Oa ¶ 4000 Köge ¶ 4243 Druckausg.!<2>! ¶¶ 0100 <2> ¶ 0500 Af ¶ 4000 !<3>! ¶ 4004 *2*"


def test_a_link_to_a_volume_is_sent_again_when_the_set_arrives_or_changes():
    update(pica3(LINK_AND_VOLUME))
    for title in ("Marschenbuch", "Deichbuch"):
        delta = update(pica3(f"0100 <3> ¶ 0500 Ac ¶ 4000 {title}"))
        assert "c1" in statuses(delta)
        assert [link["t"] for record in delta for link in record.get_fields("776")] == [f"{title}. 2"]
