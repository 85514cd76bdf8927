from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphalock.trail.checkpoints import Checkpoint, Receipt
from alphalock.trail.codec import Malformed
from alphalock.trail.notes import VerifierKey, sign_note
from alphalock.trail.tree import Tree
from tests.support.trails import signer

# The example in the documentation of Go's golang.org/x/mod/sumdb/note, which the C2SP specification describes.
GO_KEY = "PeterNeumann+c74f20a3+ARpc2QcUPDhMQegwxbzhKqiBfsVkmqq/LDE4izWy10TW"
GO_TEXT = "If you think cryptography is the answer to your problem,\nthen you don't know what your problem is.\n"
GO_SIGNATURE = "x08go/ZJkuBS9UG/SffcvIAQxVBtiFupLLr8pAcElZInNIuGUgYN1FFYC2pZSNXgKvqfqdngotpRZb6KE6RyyBwJnAM="
RECEIPT = Receipt.sign(Tree().append(b"leaf"), signer())


def test_a_note_signed_by_gos_implementation_opens():
    assert VerifierKey.parse(GO_KEY).open(f"{GO_TEXT}\n— PeterNeumann {GO_SIGNATURE}\n") == GO_TEXT


def test_a_checkpoint_is_origin_size_and_root_then_a_blank_line_and_its_signature():
    origin, size, root, blank, signature, end = RECEIPT.checkpoint.split("\n")
    assert (origin, size, root, blank, end) == ("example.org/S1", "1", RECEIPT.root, "", "")
    assert signature.startswith("— example.org/S1 ")
    assert RECEIPT.open() == Checkpoint(origin, 1, Tree().append(b"leaf").root)


def test_signatures_of_unknown_keys_are_ignored_but_do_not_suffice():
    others = [signer(seed) for seed in range(2, 18)]
    assert signer().key.open(sign_note("text\n", *others, signer())) == "text\n"
    with pytest.raises(Malformed, match="not signed with the key"):
        signer().key.open(sign_note("text\n", *others))


def test_a_verifier_key_whose_id_is_not_that_of_its_name_and_key_is_refused():
    with pytest.raises(Malformed):
        VerifierKey.parse(GO_KEY.replace("Peter", "Petra"))


@pytest.mark.parametrize("size", ["01", "-1", "1.0", ""])
def test_a_size_has_one_spelling(size):
    with pytest.raises(Malformed):
        Checkpoint.open(sign_note(f"example.org/S1\n{size}\n{RECEIPT.root}\n", signer()), signer().key)


@pytest.mark.parametrize("change", [{"size": 2}, {"origin": "example.org/S2"}, {"root": "AAAA"}])
def test_a_receipts_plain_fields_must_be_the_signed_ones(change):
    with pytest.raises(Malformed, match="differs from its signed checkpoint"):
        replace(RECEIPT, **change).open()


@settings(derandomize=True, max_examples=300)
@given(st.integers(0, len(RECEIPT.checkpoint) - 1), st.text(st.characters(), max_size=2))
def test_no_edit_of_a_checkpoint_makes_it_say_something_else(place, text):
    note = RECEIPT.checkpoint
    try:
        opened = Checkpoint.open(note[:place] + text + note[place + 1 :], signer().key)
    except Malformed:
        return
    assert opened == RECEIPT.open()
