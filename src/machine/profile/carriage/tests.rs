use super::Added::{self, *};
use crate::machine::profile::{Estimate, Profile, estimate, machine_passes};
use crate::machine::testing::{load, program, random_text};

fn reasons(body: &str, profile: &Profile) -> Vec<Option<Added>> {
    machine_passes(&program(body), profile).iter().map(|pass| pass.added).collect()
}

#[test]
fn each_added_pass_has_its_reason() {
    let purl = "inhook 1|tuck - f2 1|tuck - f1 1|releasehook 1|knit + f1 1|xfer f2 b2|knit + b2 1|\
                knit - b2 1|outhook 1";
    assert_eq!(
        reasons(purl, &Profile::SHIMA),
        [None, Some(Return), Some(ReleaseHook), None, Some(Kickback), None, None, None, Some(TakeOut)]
    );
    assert_eq!(
        reasons("in 1|tuck + f1 1|tuck + f2 1|tuck + f3 1|xfer f1 b1|knit - f3 1|out 1", &Profile::KNITERATE),
        [None, None, Some(Return), None]
    );
}

#[test]
fn kniterate_transfers_alternate_needles_from_one_bed_at_a_time() {
    let passes = machine_passes(&program("xfer b4 f4|xfer f3 b3|xfer f1 b1|xfer f2 b2"), &Profile::KNITERATE);
    let parts: Vec<_> = passes.iter().map(|pass| (&pass.instructions[..], pass.added)).collect();
    assert_eq!(parts, [(&[1, 2][..], None), (&[3], Some(SplitTransfer)), (&[0], Some(SplitTransfer))]);
}

#[test]
fn each_machine_ends_a_pass_at_its_own_settings() {
    let passes = |between: &str| {
        let row = program(&format!("x-stitch-number 4|inhook 1|tuck + f1 1|{between}|tuck + f2 1"));
        let usual = program("x-stitch-number 4|inhook 1|tuck + f1 1|tuck + f2 1");
        [Profile::SHIMA, Profile::KNITERATE]
            .map(|own| estimate(&row, &own).passes > estimate(&usual, &own).passes)
    };
    assert_eq!(passes("x-stitch-number 5"), [true, false]);
    assert_eq!(passes("x-end-pass"), [false, true]);
    assert_eq!(passes("x-speed-number 5"), [true, true]);
    assert_eq!(passes("x-roller-advance 5"), [false, false]);
    // On Shima the later of the two wins, so this changes nothing.
    assert_eq!(passes("stitch 20 25|x-stitch-number 4"), [false, false]);
}

#[test]
fn a_split_and_its_return_from_the_sliders_are_one_pass() {
    let start = "inhook 1|tuck + f1 1|split - f1 bs1 1|";
    let passes = |body: &str| estimate(&program(body), &Profile::SHIMA).passes;
    assert_eq!(passes(&format!("{start}rack 1|xfer bs1 f2")), passes(start));
}

#[test]
fn the_list_has_every_instruction_once_and_agrees_with_the_count() {
    for seed in 0..100 {
        let program = load(&random_text(seed));
        for profile in [Profile::SHIMA, Profile::KNITERATE] {
            let (list, Estimate { passes, split_transfers, .. }) =
                (machine_passes(&program, &profile), estimate(&program, &profile));
            let mut listed: Vec<usize> = list.iter().flat_map(|pass| pass.instructions.clone()).collect();
            listed.sort_unstable();
            let working = program.iter().enumerate().filter(|(_, own)| own.op.works_a_needle());
            assert_eq!(listed, working.map(|(position, _)| position).collect::<Vec<_>>(), "seed {seed}");
            assert_eq!(list.len(), passes, "seed {seed}");
            assert_eq!(list.iter().filter(|pass| pass.added == Some(SplitTransfer)).count(), split_transfers);
            assert!(list.is_sorted_by_key(|pass| pass.position), "seed {seed}");
            let takes_turns = list.windows(2).all(|pair| pair[0].direction != pair[1].direction);
            assert!(takes_turns || profile == Profile::SHIMA, "seed {seed}");
        }
    }
}
