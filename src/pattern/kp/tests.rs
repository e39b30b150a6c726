use crate::pattern::files::MemoryFiles;
use crate::pattern::tests::{EXAMPLES, chart, error, fabric, outcome, printed};
use crate::pattern::{Language, limits, run};

const NARROWING: &str = "knit this_knit = {
    row1: k, p, k, p, k, p, k, p;  row2: k, p, k, p, k, p, k, p;
    row3: dec, p, k, p, k, p, k, dec;  row4: p, k, p, k, p, k;
    row5: dec, k, p, k, p, dec;  row6: k, p, k, p;  row7: k, p, k, p;  row8: k, p, k, p; }";

const CABLE: &str = r#"knit unit = {
    begin: { print("one "); print("two"); }
    eye sts00.sts = k;
    eye sts01.sts = k; sts00.side = sts01;
    eye sts02.sts = k; sts01.side = sts02;
    eye sts03.sts = k; sts02.side = sts03;
    eye sts10.sts = k;
    eye sts11.sts = k; sts10.side = sts11;
    eye sts12.sts = k; sts11.side = sts12;
    eye sts13.sts = k; sts12.side = sts13;
    sts00.up = sts11; sts01.up = sts10; sts02.up = sts13; sts03.up = sts12; }"#;

/// The rows of the INSTRUCTION form, with no commas and with `/` between them.
#[track_caller]
fn rows(definitions: &str, knit: &str) -> String {
    let text = printed(&format!("{definitions} printk({knit}, INSTRUCTION);"));
    let rows: Vec<_> = text
        .lines()
        .filter_map(|line| line.split_once(": "))
        .map(|row| row.1.replace([',', ';'], ""))
        .collect();
    rows.join(" / ")
}

#[test]
fn printk_shows_stitches_as_worked() {
    let expected = r"    - | - |
    | - | -
    - | - |
  / | - | - \
  | - | - | -
/ - | - | - | \
- | - | - | - |
| - | - | - | -

";
    let text = printed(&format!("{NARROWING} printk(this_knit);"));
    assert!(text.starts_with(expected), "{text}");
    let slip = outcome(&format!("{NARROWING} int error = printk(this_Knit, PIC); print(error);"));
    assert_eq!((slip.printed, slip.diagnostics[0].code.as_str()), (text + "0", "capitals"));
}

#[test]
fn knits_are_measured_in_eyes() {
    let measures = r#"print("%d %d %d %d", widthk(this_knit, 0), heightk(this_knit), countk(this_knit, 0), check(this_knit, 1));"#;
    assert_eq!(printed(&format!("{NARROWING} {measures}")), "8 8 44 1");
    let slips = "knit a = { row1: s, k, s; row 2: k, s, k; } print(widthk(a, 0), widthk(a, 1), countk(a, 0), countk(a, 1));";
    assert_eq!(printed(slips), "3 2 6 3");
}

#[test]
fn decreases_lean_inward_and_tg_leans_right() {
    assert_eq!(chart("knit a = { row1: dec, k, k, k, dec; }"), ["/|\\"]);
    assert_eq!(chart("knit a = { row1: k, k, k, k, k; row2: dec, p, p, p, dec; }"), [" /|\\", "|||||"]);
    assert_eq!(chart("knit a = { row1: tg, yo, s, inc, dec, k; }"), ["\\MVO/"]);
    assert_eq!(chart("knit a = { row1: tg, yo, s, inc, k; }"), ["|MVO/"]);
    assert_eq!(chart("knit a = { row1: dec, k, dec; }"), ["]"]);
}

#[test]
fn knits_compose_and_keep_their_columns() {
    assert_eq!(chart("knit garter = { row1: k; }"), ["|"]);
    let parts =
        "knit skitt = { row1: k, p, k; row2: k, p, k; } knit r-skitt = { row1: p, k, p; row2: p, k, p; }
        knit combine = { r-skitt, skitt; skitt, r-skitt; }";
    assert_eq!(rows(parts, "combine"), "p k p k p k / k p k p k p / k p k p k p / p k p k p k");
    assert_eq!(printed(&format!("{parts} int r = 5, n = 2; print(r-n, heightk(r-skitt)-1);")), "3 1");
    assert_eq!(rows("stitch x = p; knit s = { row1: s, x; } knit a = { s, k, s; }", "a"), "s p k s p");
}

#[test]
fn crossed_up_pointers_are_a_cable() {
    assert_eq!(printed(&format!("{CABLE} print(\" %d\", check(unit, 1));")), "one two 1");
    assert_eq!(chart(CABLE), ["{{==", "||||"]);
    let parents: Vec<_> = fabric(CABLE).rows[1].iter().map(|stitch| stitch.parents[0]).collect();
    assert_eq!(parents, [2, 3, 0, 1]);
    assert!(printed(&format!("{CABLE} printk(unit);")).starts_with("one two\nx x > >\n| | | |\n"));
    assert_eq!(chart(EXAMPLES[4].1)[1], "--xx>>--xx>>--");
}

#[test]
fn eyes_may_leave_things_unsaid_unless_the_check_is_strict() {
    let checks = |body: &str| printed(&format!("knit x = {{ {body} }} print(check(x, 0), check(x, 1));"));
    assert_eq!(checks("eye a; eye b; a.side = b;"), "1 0");
    assert_eq!(checks("a.stitch = k; b.stitch = p;"), "1 0");
    assert_eq!(
        checks(
            "eye top.stitch = k; eye a.stitch = k; eye b.stitch = 's'; a.side = b; a.up = top; b.up = top;"
        ),
        "1 1"
    );
    assert_eq!(checks("row1: k; row3: k;"), "1 0");
    assert_eq!(checks("row1: k, k; row2: k;"), "0 0");
    assert_eq!(checks("row1: dec, s;"), "0 0");
    assert_eq!(checks("a.stitch = k; a.up = a;"), "0 0");
    assert_eq!(checks("a.stitch = k; b.stitch = k; a.up = b; b.up = a;"), "0 0");
}

#[test]
fn a_loop_walks_the_eyes() {
    let walk = r#"eye knit_itr; stitch sts_holder; knit_itr = this_knit;
        loop (knit_itr) { sts_holder = knit_itr.sts; print("%d", sts_holder); knit_itr = knit_itr.side; }
        for (eye e = this_knit; e != NULL; e = e.up) print("^");
        for (eye e = this_knit.up.up; e; e = e.side) print(e.stitch);"#;
    assert_eq!(printed(&format!("{NARROWING} {walk}")), "kpkpkpkp^^^^^^^^pkpkpk");
}

#[test]
fn assignment_shares_and_copies_do_not() {
    let start = "knit a = { row1: k, k; } knit same = a; knit other = copyk(a);
        eye first = a; eye spare = copye(first); first.stitch = p; spare.stitch = s; knit lone = first;";
    assert_eq!(["same", "other", "lone", "spare"].map(|knit| rows(start, knit)), ["p k", "k k", "p", "s"]);
    assert_eq!(rows(&format!("{start} a </;"), "same"), "p k / p k");
}

#[test]
fn six_shifts() {
    let cases = [
        ("a >> 1", "s k p / k s p"),
        ("a >>", "s k p / k s p"),
        ("a << 4", "p s k / s p k"),
        ("a >> -1", "p s k / s p k"),
        ("a >/ 2", "k p s / k p s / k p s / p k s"),
        ("a </", "k p s / p k s / p k s"),
        ("a >\\ 1", "p k s"),
        ("a <\\", "k p s"),
        ("a </ 2 >\\ <\\", "p k s / p k s"),
    ];
    for (shifted, expected) in cases {
        assert_eq!(rows("knit a = { row1: k, p, s; row2: p, k, s; }", shifted), expected, "{shifted}");
    }
    assert_eq!(
        chart(&format!("{CABLE} knit edge = {{ row1: k; row2: p; }} knit a = {{ unit, edge; }} a >>;")),
        ["{{==|", "|||||"]
    );
}

#[test]
fn expressions_statements_and_print() {
    let cases = [
        (
            "print(1 + 2 * 3 - 8 / 2 % 3, 10 - 2 - 3, -7 / 2, 7 / 2.0, ~0, !5, 6 & 3 | 8, 1 << 2 + 1, 9 >> 1);",
            "6 5 -3 3.5 -1 0 10 8 4",
        ),
        ("int a = 5, b; b = a++; a *= 2; a -= 2; a /= 2; a %= 3; a += 0.9; print(a, b, --b);", "2 5 4"),
        (
            "print(0 && 1 / 0, 1 || 1 / 0, 1 < 2 == 1, 2 <= 1, 2 >= 2, 1 != 1.0, 1 </* why */ 2);",
            "0 1 1 0 1 0 1",
        ),
        (
            r#"string s = "a" + 1; char c = s[0] + 1; print("%s %c%3d|%-3d|%05.1f %x 9%%\n", s, c, 7, 7, -2.25, 255);"#,
            "a1 b  7|7  |-02.2 ff 9%\n",
        ),
        (r#"print("%.2s %g %u", "abc", 1 / 8.0, -1);"#, "ab 0.125 -1"),
        ("print(“curly”); print(\" “kept”\");", "curly “kept”"),
        (
            "for (int i = 0; ; i++) { if (i == 0) print('a'); elseif (i == 1) print('b'); else if (i < 3) print('c'); else break; }",
            "abc",
        ),
        ("int n = 2; loop (n) { for (;;) break; print(n--); }", "21"),
        ("int a = 1; { int a = 2; print(a); } print(a); eye e; print(!e);", "211"),
        ("knit a = { begin: print(1); row1: k; end: { print(heightk(a) + 1); } }; print(3);", "123"),
    ];
    for (text, expected) in cases {
        assert_eq!(printed(text), expected, "{text}");
    }
}

#[test]
fn the_fabric_is_the_last_knit_shown_or_else_defined() {
    let two = "knit a = { row1: k; } knit b = { row1: p; }";
    assert_eq!(chart(two), ["-"]);
    assert_eq!(chart(&format!("{two} printk(a); knit c = b;")), ["|"]);
    let uneven = outcome("knit a = { row1: k, k;\n row2: k; }");
    assert!(!uneven.diagnostics[0].is_error());
    let reason = uneven.knittable().unwrap_err();
    assert_eq!((reason.span.line, &*reason.message), (2, "row 2 works 1 stitch, but 2 are on the needle"));
    assert_eq!(outcome("print(1);").knittable().unwrap_err().code, "no-knit");
}

#[test]
fn savek_never_overwrites_and_readk_is_silent() {
    let opened = [(
        "self.kp".into(),
        r#"print("hidden"); knit a = readk("self.kp"); knit b = { row1: p; } savek(b);"#.into(),
    )];
    let mut files = MemoryFiles::with(&opened);
    let text = format!(
        r#"{NARROWING}
        print(savek(this_knit), savek(this_knit, PIC), savek(this_knit, INSTRUCTION), "");
        for (int i = 0; i < 2; i++) print(savek(this_knit, PIC, "/some/folder/this_knit.k"));
        this_knit <\ 3; readk(this_knit);
        print(" %d", heightk(this_knit), !readk("this_knit.k"), !readk("absent"), !readk(), heightk(readk("self.kp")));"#
    );
    let outcome = run(&text, Language::Kp, &mut files);
    assert_eq!(outcome.printed, "0 0 0 01 8 1 1 1 1");
    assert_eq!(outcome.diagnostics.len(), 1);
    let names: Vec<_> = files.saved.iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["this_knit.txt", "this_knit-2.txt", "this_knit.kp", "this_knit.k"]);
}

#[test]
fn every_fault_has_its_message() {
    let cases = [
        ("knit a = { }", "has no stitches"),
        ("knit a = { row1: k; eye b; }", "rows or of eyes"),
        ("knit a = { row2: k; row1: k; }", "row 1 comes after row 2"),
        ("knit a = { row1: k p; }", "expected `;`"),
        ("knit a = { row1: k; row2: k; } knit b = { a, k; }", "1 row high"),
        ("knit a = { eye b; b.side = b; }", "circle"),
        ("knit a = { eye b; b.up = c; }", "`c` is not declared"),
        ("knit a = { eye b; } b.stitch = k;", "`b` is not declared"),
        ("knit a = { row1: k; } a >\\;", "takes 1 from a knit of 1 row"),
        ("knit a = { row1: k; } a += 1;", "`+` does not work on a knit and an int"),
        ("knit a = { row1: k; } print(a.side.side);", "an eye is needed here, but this is NULL"),
        ("int a; float a;", "declared twice"),
        ("int k;", "part of the language"),
        ("int a = \"1\";", "an int is needed"),
        ("break;", "no loop"),
        ("func f;", "no functions"),
        ("if (0) draw(1);", "no function `draw`"),
        ("heightk();", "at least 1 value"),
        ("print(\"%d\");", "no value for `%d`"),
        ("print(1 % 0);", "divides by zero"),
        ("print(9223372036854775807 + 1);", "too large"),
        ("1 = 2;", "cannot be given a value"),
        ("/* a /* b */ */", "expected a value"),
        ("/* open", "never ends"),
        ("print(\"open);", "never ends"),
        ("for (;;);", "steps"),
        ("string t = \"ab\"; loop (1) t += t;", "2 MB"),
        ("loop (1) print(\"%200d\", 1);", "2 MB"),
        ("knit a = { row1: k; } a </ 9999999999;", "10000 rows"),
        ("knit a = { row1: k; } loop (1) { knit b = { a, a; } a = b; }", "1000 stitches"),
        ("knit a = { row1: k; } loop (1) savek(a);", "100 files"),
    ];
    for (text, expected) in cases {
        let found = error(text).message;
        assert!(found.contains(expected), "{text}: {found}");
    }
}

#[test]
fn any_nesting_fits_a_browsers_stack() {
    let shapes = [
        ("", "(", "1", ")", ";"),
        ("", "{", "", "}", ""),
        ("", "-!", "1", "", ";"),
        ("", "print(", "1", ")", ";"),
        ("int a;", "a = ", "1", "", ";"),
        ("", "if (1) ", "", "", ";"),
        ("", "for (int i = 0; i < 1; i++) ", "", "", ";"),
        ("", "knit a = { begin: ", ";", " row1: k; }", ""),
        ("", "knit a = { row1: k; end: ", ";", "}", ""),
        ("eye e; e.up = e;", "(", "e", ".up.up.up)", ";"),
    ];
    let nest = move || {
        for (start, open, middle, close, end) in shapes {
            let text = |depth| format!("{start}{}{middle}{}{end}", open.repeat(depth), close.repeat(depth));
            let refused =
                (1..=limits::DEPTH + 1).find(|&depth| !outcome(&text(depth)).diagnostics.is_empty());
            assert!(refused.unwrap() > 30, "{open}");
            assert_eq!(error(&text(5_000)).code, "limit");
        }
        assert_eq!(printed(&format!("print(0{});", " + 1".repeat(20_000))), "20000");
        assert_eq!(printed(&format!("if (0);{} else print(1);", " else if (0);".repeat(5_000))), "1");
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(nest).unwrap().join().unwrap();
}
