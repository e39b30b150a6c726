use crate::diagnostic::Span;
use crate::pattern::tests::{chart, error, printed};

const INCREASE: &str = "Row increase (amtToIncrease): k1,p1 *inc* amtToIncrease times p1,k1\n";

#[test]
fn a_row_takes_a_parameter() {
    let text = format!("{INCREASE} Pattern CO 7; Work Row increase (3) BO count count(1)");
    assert_eq!(printed(&text), "1\n10\n");
    assert_eq!(chart(&text), ["|-YYYYYY-|"]);
}

#[test]
fn inline_rows_use_the_stitch_patterns_parameters() {
    let text = format!(
        "{INCREASE} StitchPattern foo (a) :
           Row x: k2 *k1* a times k2; Work Row increase (a); Row z: k a *p* until a remain k a
         EndStichPattern
         Pattern CO 42; Work StitchPattern foo (38) BO count count(1) count(2) count(3)"
    );
    assert_eq!(printed(&text), "3\n42\n80\n80\n");
    assert_eq!(chart(&text)[0], format!("{0}----{0}", "|".repeat(38)));
}

#[test]
fn spellings_agree() {
    let plain = chart("Pattern CO 8; Row a: p,p,p,p, k, k, dec BO");
    assert_eq!(chart("Note : first\nPattern C0 8 Row a (n, m): p n, k2, Dec (4, 0); B0 Note: last"), plain);
    assert_eq!(chart("Pattern CO 8; n = 2; Row a: p 4, *k* n times, dec BO"), plain);
    assert_eq!(printed("Pattern CO 1; Row k2tog: k BO Chart"), printed("Pattern CO 1; Row kk: k BO chart"));
}

#[test]
fn the_work_turns_after_every_row() {
    assert_eq!(chart("Pattern CO 3; ** Row a: k3 ** 2 times BO"), ["---", "|||"]);
    assert_eq!(chart("Pattern CO 3; Row a: k2, p; Row b: k, p2 BO"), ["-||", "-||"]);
    assert_eq!(chart("Pattern CO 5; Row a: dec, k3; Row b: dec, p2 BO"), [" %||", "|||/"]);
    let expected = "1  - | |\n\nAs seen from the right side. Odd rows are worked from right to left.\n|  knit\n-  purl\n";
    assert_eq!(printed("Pattern CO 3; Row a: k2, p BO chart"), expected);
}

#[test]
fn instructions_repeat_by_times_or_total() {
    let text = "Row grow (n): k n *inc* until 0 remain
        Pattern CO 2; first = count;
          ** Work Row grow (0) ** until 16 total;
          ** n = count; Row flat: k n ** first times;
          ** Row none: k ** until 16 total;
          ** Row halve: *dec* until 0 remain ** until first total
        BO count count(3) count(5) count(8)";
    assert_eq!(printed(text), "8\n16\n16\n2\n");
}

#[test]
fn a_miscount_names_the_row_both_numbers_and_the_place() {
    let found = error("Pattern CO 24;\n** Row a: k24 ** 3 times;\n  Row b: k22 BO");
    assert_eq!(found.message, "row 4 works 22 stitches, but 24 are on the needle");
    assert_eq!(found.span, Span { line: 3, column: 3, length: 3 });
}

#[test]
fn every_rule_has_its_message() {
    let cases = [
        ("Pattern CO 4; Work Row a BO", "no Row named `a`"),
        ("StitchPattern x: Work Row a EndStitchPattern Row a: k Pattern CO 1 BO", "no Row named `a`"),
        ("Row a: k Pattern CO 1; Work StitchPattern a BO", "no StitchPattern named `a`"),
        ("Row a: k Row a: p Pattern CO 1 BO", "`a` is declared twice"),
        ("Row a (n, n): k Pattern CO 1 BO", "`n` is declared twice"),
        ("Row a: k n Pattern CO 1 BO", "`n` has no value here"),
        ("Row a (n): k n StitchPattern x: Work Row a (m) EndStitchPattern", "`m` has no value here"),
        ("Pattern CO 1; m = 1; Row a (n): k m (1) BO", "`m` has no value here"),
        ("Pattern CO 1; ** n = 1 ** 0 times; Row a: k n BO", "no value yet"),
        ("Row a (n): k n Pattern CO 1; Work Row a (1, 2) BO", "takes 1 value, but is given 2"),
        ("Pattern CO 1; Row a (n): k n BO", "takes 1 value, but is given 0"),
        ("Row a: Pattern CO 1 BO", "expected a stitch"),
        ("Row a: *k* 1 times *p* 1 times", "only one"),
        ("Row a: *k* until 2 total", "expected `remain`"),
        ("Row times: k", "`times` is part of the language"),
        ("Row k2: k", "`k` is part of the language"),
        ("Row _a: k", "`_` has no meaning"),
        ("Row a: k + p", "`+` has no meaning"),
        ("Row a: k row b: p", "`row` has no value"),
        ("StitchPattern x: n = 1 EndStitchPattern", "expected `Row` or `Work Row`"),
        ("StitchPattern x: Work StitchPattern x EndStitchPattern", "expected `Row`"),
        ("Pattern CO 1; ** Row a: k; ** Row b: k ** 2 times ** 2 times BO", "cannot hold another"),
        ("Pattern CO n BO", "expected a number"),
        ("Pattern CO 0 BO", "no stitch is cast on"),
        ("Pattern CO 1; Row a: k", "expected `BO`"),
        ("Pattern CO 1 BO Row a: k", "expected a query"),
        ("Pattern CO 1; Row a: k BO count(2)", "there is no row 2"),
        ("Pattern CO 1; Row a: k BO count(0)", "there is no row 0"),
        ("Pattern CO 5; Row a: *k2* until 0 remain BO", "leaves 5 of the 5 stitches for repeats of 2"),
        ("Pattern CO 5; Row a: *k0* until 0 remain BO", "repeats of 0"),
        ("Pattern CO 5; Row a: k3 *k* until 3 remain k3 BO", "cannot repeat until 3 remain"),
        ("Pattern CO 4; ** Row a: k4 ** until 5 total BO", "never reaches 5 stitches: it stays at 4"),
        ("Pattern CO 4; ** Row a: *inc* until 0 remain ** until 9 total BO", "goes from 8 to 16"),
        ("Pattern CO 1001 BO", "limit of 1000 stitches"),
        ("Pattern CO 99999999999999999999999 BO", "limit"),
        ("Pattern CO 1; ** Row a: k ** 1000000000 times BO", "limit of 10000 rows"),
        ("Pattern CO 1; ** n = 1 ** 1000000000 times BO", "steps"),
        ("Pattern CO 1; Row a: *k1000000000* 1000000000 times BO", "works 1000000000000000000 stitches"),
    ];
    for (text, expected) in cases {
        let found = error(text).message;
        assert!(found.contains(expected), "{text}: {found}");
    }
}
