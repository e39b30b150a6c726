use crate::pattern::tests::{chart, error, outcome, printed};

/// The chart of a row as worked on the right side, and then as worked on the wrong side. Both languages must agree.
#[track_caller]
fn on_each_side(row: &str, width: usize) -> [String; 2] {
    let rows = [format!("Row b: {row}"), format!("Row a: k{width}; Row b: {row}")];
    let kp = [format!("{row};"), format!("k{width}; {row};")];
    [0, 1].map(|side| {
        let drawn = chart(&format!("Pattern CO {width}; {} BO", rows[side]));
        assert_eq!(chart(&format!("knit a = {{ {} }}", kp[side])), drawn);
        drawn[0].trim().to_owned()
    })
}

#[test]
fn each_word_has_its_usual_meaning_on_either_side() {
    let cases = [
        ("k2tog", 2, "/", "%"),
        ("p2tog", 2, "%", "/"),
        ("ssk", 2, "\\", "&"),
        ("skp", 2, "\\", "&"),
        ("ssp", 2, "&", "\\"),
        ("k3tog", 3, "]", ")"),
        ("p3tog", 3, ")", "]"),
        ("sssk", 3, "[", "("),
        ("sssp", 3, "(", "["),
        ("sk2p", 3, "[", "("),
        ("cdd", 3, "A", "a"),
        ("s2kp", 3, "A", "a"),
        ("cddp", 3, "a", "A"),
        ("k, m1l, yo2, m1r, sl2", 3, "VVROOL|", "-LOORVV"),
        ("c4f", 4, "<<xx", "{{=="),
        ("c4b", 4, "xx>>", "==}}"),
        ("t3f", 3, "<<=", "<=="),
        ("t3b", 3, "=>>", "==>"),
    ];
    for (row, width, right_side, wrong_side) in cases {
        assert_eq!(on_each_side(row, width), [right_side, wrong_side], "{row}");
    }
}

#[test]
fn a_name_of_the_programs_own_keeps_its_meaning() {
    assert_eq!(chart("knit ssk = { row1: p; } knit k2 = { row1: p; } knit a = { ssk, k2, k1; }"), ["|--"]);
    assert_eq!(chart("knit C4F = { row1: p; } knit a = { c4f; }"), ["-"]);
    assert_eq!(printed("int cdd = 3, sl = 4; print(cdd * sl);"), "12");
    assert_eq!(chart("Row ssk (yo): p yo, yo, k Pattern CO 3; sl = 2; Work Row ssk (sl) BO"), ["|O--"]);
}

#[test]
fn a_word_is_a_stitch_that_an_eye_can_take() {
    let text = "stitch x = ssp; knit a = { row1: k, k; row2: tg; } eye top = a.up; top.stitch = ssk;
        knit b = { eye e.stitch = x; } print(x, b.stitch, top.stitch);";
    assert_eq!(printed(text), "ssp p k");
    assert!(error("stitch x = c4f;").message.contains("several stitches"));
}

#[test]
fn a_cable_crosses_as_chosen_in_any_row_and_outlasts_being_built_upon() {
    let rope = "knit rope = { row1: c2f; row2: p2; } knit two = { rope, rope; rope, rope; }";
    assert_eq!(chart(rope), ["||||", "<x<x", "||||", "<x<x"]);
    assert!(printed(&format!("{rope} printk(two, INSTRUCTION);")).contains("row3: c2f, c2f;"));
    let eyes = |front: &str| {
        let cable = "eye a.sts = p; eye b.sts = p; a.side = b; eye c.sts = k; eye d.sts = k; c.side = d;";
        chart(&format!("knit x = {{ {cable} a.up = c; b.up = d; {front} }} knit piece = {{ k2; x; }}"))
            .remove(0)
    };
    assert_eq!(["", "c.front = 1;", "d.front = 1;", "c.front = 0;"].map(eyes), ["x>", "x>", "<x", "<x"]);
}

#[test]
fn a_dec_that_leans_both_ways_gets_a_warning() {
    let motif = "knit motif = { row1: k, dec, k, k, yo; }\n";
    let warnings = outcome(&format!("{motif} knit both = {{ motif, motif; }}")).diagnostics;
    assert_eq!((warnings.len(), warnings[0].span.column), (1, 25));
    assert!(warnings[0].hint.contains("`ssk`") && warnings[0].hint.contains("`k2tog`"));
    let steady =
        "knit a = { row1: dec, k, yo, yo, k, dec; } a </ 2; savek(a, INSTRUCTION); readk(a); printk(a);";
    assert_eq!(outcome(steady).diagnostics, []);
}

#[test]
fn printk_and_the_chart_name_the_same_stitches() {
    let meanings = |text: &str| {
        let mut legend: Vec<_> = text.lines().filter_map(|line| line.get(1..)?.strip_prefix("  ")).collect();
        legend.retain(|meaning| meaning.contains("right") || meaning.contains("left"));
        legend.join("; ")
    };
    for (row, meaning) in [
        ("dec, k, k", "decrease leaning left"),
        ("k, k, dec", "decrease leaning right"),
        ("tg", "decrease leaning right"),
        ("ssk", "decrease leaning left"),
        ("sk2p", "3 or more together, leaning left"),
        ("k, m1r", "make one, leaning right"),
        ("c4f", "cable, in front to the left"),
    ] {
        let text = format!("knit a = {{ row1: {row}; }} printk(a);");
        let drawn = crate::pattern::Chart::new(&crate::pattern::tests::fabric(&text)).text();
        assert_eq!([meanings(&printed(&text)), meanings(&drawn)], [meaning; 2], "{row}");
    }
}

#[test]
fn counts_stay_within_the_limits() {
    for text in [
        "knit a = { row1: k99999999999999999999999; }",
        "Pattern CO 1; Row a: k *yo* 1000000000 times BO",
        "Pattern CO 1; Row a: k, yo 1000000000 BO",
        "knit a = { eye e.cross = 40000; }",
    ] {
        assert_eq!(error(text).code, "limit", "{text}");
    }
    assert_eq!(error("knit a = { row1: k0; }").code, "undeclared");
}
