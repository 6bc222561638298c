from hypothesis import strategies as st

FAMILY = "👩\u200d👩\u200d👧"
_AWKWARD = [FAMILY, "👍🏽", "🇸🇪", "e\u0301", "\u0301", "\u200d", "\ufeff", "\r\n", "\r\n\r\n", "\n"]
_AWKWARD += [" ", " ", "\t", "\xa0", "\u2029", "\x1c", "\x85", " " * 20, ".", ". ", '"', "#", "_"]
_AWKWARD += ["The", "can't", "İSN'T", "Dr.", "it’s", "3.5", "東京。", "ß's", "*"]

texts = st.lists(st.sampled_from(_AWKWARD) | st.text(max_size=4), max_size=25).map("".join)
