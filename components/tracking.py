"""Parameters that newsletters, networks and advertisers add to links. No reader typed them."""

TRACKING = ("utm_", "fbclid", "gclid", "mc_cid", "mc_eid", "igshid")
"""How their names begin."""


def without_tracking(query: str) -> str:
    return "&".join(pair for pair in query.split("&") if not pair.startswith(TRACKING))
