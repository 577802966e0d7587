from tests.calibrations.procedures.pinning import SEEDS, digests, pinned


def test_generated_records_give_what_release_1_0_0_gave():
    assert {seed: digests(seed) for seed in SEEDS} == dict(enumerate(pinned()))
