//! The command line, as a script would meet it.
#![cfg(not(target_arch = "wasm32"))]

use serde_json::Value;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;

const HEADER: &str = ";!knitout-2|;;Carriers: 1 2 3 4 5 6 7 8 9 10|";

/// A cast-on, then two purls and a knit as a novice writes them.
const PURLS: &str = "inhook 3|tuck - f3 3|tuck - f2 3|tuck - f1 3|releasehook 3|knit + f1 3|knit + f2 3|knit + f3 3|\
                     xfer f3 b3|knit - b3 3|xfer b3 f3|xfer f2 b2|knit - b2 3|xfer b2 f2|knit - f1 3|outhook 3|";

struct Folder(TempDir);

struct Ran {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    /// With `purls.k` in it.
    fn new() -> Folder {
        let folder = Folder(TempDir::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap());
        folder.knitout("purls.k", PURLS);
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn knitout(&self, name: &str, body: &str) {
        self.write(name, format!("{HEADER}{body}").replace('|', "\n"));
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<String> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_reknit"));
        command.current_dir(self.0.path()).args(line.split_whitespace());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn pipe(&self, input: &str, line: &str) -> Ran {
        let mut child = self.command(line).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }

    #[track_caller]
    fn run(&self, status: i32, line: &str) -> Ran {
        let ran = self.pipe("", line);
        assert_eq!(ran.status, status, "reknit {line}\n{}{}", ran.out, ran.err);
        ran
    }

    #[track_caller]
    fn json(&self, status: i32, line: &str) -> Value {
        serde_json::from_str(&self.run(status, &format!("{line} --json")).out).unwrap()
    }
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    for part in parts {
        assert!(text.contains(part), "no {part:?} in\n{text}");
    }
}

fn asset(name: &str) -> Vec<u8> {
    fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/patterns").join(name)).unwrap()
}

/// Runs every line of `text` that is a `reknit` command, in order, and counts them.
fn run_examples(folder: &Folder, text: &str) -> usize {
    let lines = text.lines().filter_map(|line| line.trim().strip_prefix("reknit "));
    let lines: Vec<&str> = lines.filter(|line| !line.starts_with("edit")).collect();
    for line in &lines {
        folder.run(0, line.split(" #").next().unwrap_or_default());
    }
    lines.len()
}

fn example_folder() -> Folder {
    let folder = Folder::new();
    folder.knitout("scarf.k", &PURLS.replace("releasehook 3|", "").replace("hook", ""));
    folder.write("rib.rows", asset("rib.rows"));
    fs::create_dir_all(folder.path("assets/patterns")).unwrap();
    for name in ["rib.rows", "lace.kp", "cable.kp"] {
        folder.write(&format!("assets/patterns/{name}"), asset(name));
    }
    folder.run(0, "optimize scarf.k -o swap.k --proof swap.reknit");
    folder.write("fast.k", folder.read("swap.k"));
    folder
}

#[test]
fn every_example_in_the_help_works() {
    let folder = example_folder();
    assert_eq!(folder.run(0, "--version").out, format!("reknit {}\n", env!("CARGO_PKG_VERSION")));
    for name in [
        "", "check", "stats", "convert", "optimize", "replay", "compare", "prove", "regauge", "move",
        "render", "compile", "run",
    ] {
        assert!(run_examples(&folder, &folder.run(0, &format!("{name} --help")).out) > 0, "{name}");
    }
}

#[test]
fn every_example_in_the_manual_works() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([root.join("README.md")]);
    let texts = pages
        .filter(|page| page.extension().is_some_and(|it| it == "md"))
        .map(|page| fs::read_to_string(page).unwrap());
    assert!(texts.map(|text| run_examples(&example_folder(), &text)).sum::<usize>() > 10);
}

#[test]
fn kcode_is_written_and_every_command_reads_it() {
    let folder = Folder::new();
    assert_has(&folder.run(0, "convert purls.k -o slow.KC").err, &["--waste adds one", "command.kc"]);
    assert_eq!(folder.run(0, "convert purls.k --kcode").out, folder.read("slow.KC"));
    assert_has(&folder.run(0, "optimize slow.KC -o fast.kc --proof p.reknit").err, &["on Kniterate"]);
    let passes = |name: &str| folder.read(name).lines().filter(|line| line.starts_with(['<', '>'])).count();
    assert!(passes("fast.kc") < passes("slow.KC"));
    assert_eq!(folder.json(0, "stats fast.kc")["kniterate"]["passes"], passes("fast.kc"));
    assert_eq!(folder.json(0, "compare purls.k fast.kc")["verdict"], "same");
    assert_eq!(folder.json(0, "check fast.kc --machine kniterate")["diagnostics"][0]["code"], "no-waste");
    assert_eq!(folder.run(0, "replay p.reknit --kcode").out, folder.read("fast.kc"));
    assert_has(&folder.pipe(&folder.read("fast.kc"), "convert -").out, &[";;Position: Keep", "xfer f"]);

    folder.write("bad.kc", folder.read("fast.kc").replacen("RACK:0", "ROL:+100", 1));
    assert_has(&folder.run(1, "check bad.kc").out, &["bad.kc:2:1", "ROL:+100"]);
}

#[test]
fn no_kcode_is_written_past_a_limit_or_for_another_machine() {
    let folder = Folder::new();
    folder.knitout("far.k", "in 1|tuck + f1 1|rack 6|xfer f1 b-5|out 1|");
    assert_has(&folder.run(1, "convert far.k -o a.kc").err, &["far.k:6", "nothing was written"]);
    folder.run(1, "optimize purls.k --needles 2 -o a.kc --proof p.reknit");
    for options in
        ["-o a.kc --machine shima", "--waste --machine shima", "-o a.kc --formal", "--waste-rows 1"]
    {
        folder.run(2, &format!("convert purls.k {options}"));
    }
    assert_eq!(folder.names(), ["far.k", "purls.k"]);
}

#[test]
fn waste_yarn_is_added_on_request() {
    let folder = example_folder();
    let ran = folder.run(0, "optimize purls.k --machine kniterate --waste --draw-carrier 2 -o ready.k");
    assert_has(&ran.err, &["carrier 6 with waste yarn, and 2 with the draw thread"]);
    assert!(!ran.err.contains("WARNING"), "{}", ran.err);
    assert_eq!(folder.run(0, "check ready.k --machine kniterate").out, "ready.k: ok\n");
    folder.run(1, "compare purls.k ready.k");
    folder.run(0, "compile rib.rows --waste-rows 20 --waste-carrier 5 -o rib.kc");
    assert!((20..40).contains(&folder.read("rib.kc").matches("Kn-Kn 5 ").count()));
    assert_has(&folder.run(1, "convert purls.k --draw-carrier 3").err, &["the yarn that casts on"]);
}

#[test]
fn check_shows_every_error_with_its_line() {
    let folder = Folder::new();
    assert_eq!(folder.run(0, "check purls.k").out, "purls.k: ok\n");
    folder.knitout("bad.k", "in 1|xfer f1 b3|  kint + f1 1|");
    let ran = folder.run(1, "check bad.k");
    assert_has(&ran.out, &["bad.k:4:1", "4 | xfer f1 b3", "`rack -2`", "bad.k:5:3", "|   ^^^^\n", "`knit`?"]);
    assert_has(&ran.err, &["2 errors", "line 4"]);
    let report = folder.json(1, "check bad.k");
    assert_eq!((&report["valid"], &report["errors"]), (&false.into(), &2.into()));
    assert_eq!(
        (&report["diagnostics"][0]["code"], &report["diagnostics"][0]["line"]),
        (&"unaligned".into(), &4.into())
    );
}

#[test]
fn long_lines_and_control_codes_are_tamed() {
    let folder = Folder::new();
    let long = format!("{}drop g1 ;{}|", " ".repeat(100_000), "é".repeat(100_000));
    folder.knitout("bad.k", &format!("{long}\u{1b}[2J ;\u{7}\u{202e}|"));
    let out = folder.run(1, "check bad.k").out;
    assert_has(&out, &["bad.k:3:100006", "drop g1"]);
    assert!(out.len() < 2000 && !out.contains(['\u{1b}', '\u{7}', '\u{202e}']), "{out}");
}

#[test]
fn a_limit_is_an_error_only_on_a_chosen_machine() {
    let folder = Folder::new();
    folder.knitout("far.k", ";;Machine: Kniterate|rack 5|xfer f5 b0|");
    assert_has(&folder.run(0, "check far.k").out, &["warning[racking-range]"]);
    assert_has(&folder.run(1, "check far.k --machine Kniterate").out, &["error[racking-range]"]);
    folder.run(0, "check far.k --machine shima");
    folder.run(0, "convert far.k --machine kniterate -o far.k");
    folder.run(1, "check far.k --machine kniterate");
    folder.run(0, "check far.k --machine kniterate --max-racking 5");
    assert_has(&folder.run(1, "check purls.k --needles 2").out, &["3 needles wide"]);
}

#[test]
fn every_corpus_file_passes_check() {
    let folder = Folder::new();
    let corpus = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus"));
    let folders = corpus.into_iter().flatten().flat_map(|entry| fs::read_dir(entry.unwrap().path()));
    for path in folders.flatten().map(|entry| entry.unwrap().path()) {
        assert!(folder.command("check").arg(&path).output().unwrap().status.success(), "{}", path.display());
    }
}

#[test]
fn stats_counts_a_file_or_standard_input() {
    let folder = Folder::new();
    let stats = folder.json(0, "stats purls.k");
    assert_eq!(
        [&stats["passes"], &stats["xfers"], &stats["stitches"], &stats["shima"]["passes"]],
        [8, 4, 9, 14]
    );
    assert_has(&folder.pipe(&folder.read("purls.k"), "stats -").out, &["8, about 7 s", "on Kniterate"]);
}

#[test]
fn convert_goes_to_formal_text_and_back() {
    let folder = Folder::new();
    folder.run(0, "convert purls.k -o purls.FNITOUT");
    assert_has(&folder.read("purls.FNITOUT"), &["knit - b.3 8 (3,1)"]);
    assert_eq!(folder.run(0, "convert purls.FNITOUT").out, folder.read("purls.k"));
    assert_eq!(folder.run(0, "convert purls.k --formal").out, folder.read("purls.FNITOUT"));
}

#[test]
fn convert_writes_for_a_machine_and_names_what_it_cannot() {
    let folder = Folder::new();
    folder.run(1, "check purls.k --machine kniterate");
    folder.run(0, "convert purls.k --machine kniterate -o ready.k");
    folder.run(0, "check ready.k --machine kniterate");
    folder.run(0, "compare purls.k ready.k");
    folder.knitout("slider.k", "xfer f1 bs1|");
    assert_has(&folder.run(0, "convert slider.k --machine kniterate").err, &["bs1 is a slider"]);
}

#[test]
fn an_optimized_program_replays_from_its_proof() {
    let folder = Folder::new();
    let ran = folder.run(0, "optimize purls.k -o fast.k --proof p.reknit");
    assert_has(&ran.err, &["passes: 8 -> 5", "lower bound: 5 passes"]);
    assert!(ran.out.is_empty() && !ran.err.contains("WARNING"));
    let replayed = folder.run(0, "replay p.reknit");
    assert_eq!(replayed.out, folder.read("fast.k"));
    assert_has(&replayed.err, &["passes: 8 -> 5"]);
    assert_has(&folder.run(0, "compare purls.k p.reknit").out, &["no difference found"]);
    assert_eq!(folder.json(0, "stats p.reknit")["passes"], 5);
}

#[test]
fn optimize_names_a_row_that_does_not_fit_and_offers_half_gauge() {
    let folder = Folder::new();
    let front: String = (0..30).map(|n| format!("tuck + f{n} 1|")).collect();
    let back: String = (0..30).rev().map(|n| format!("tuck - b{n} 1|")).collect();
    folder.knitout(
        "tube.k",
        &format!("in 1|{front}{back}xfer f15 bs15|rack 1|xfer bs15 f16|rack 0|knit + f16 1|out 1"),
    );
    let stuck = folder.run(1, "optimize tube.k -o tube.kc");
    assert_has(&stuck.err, &["row 2 (line 64) needs a slider", "add --half-gauge"]);
    assert_has(&folder.run(0, "optimize tube.k --half-gauge -o tube.kc").err, &["were rerouted"]);
    assert_has(&folder.run(2, "optimize tube.k --half-gauge").err, &["--machine"]);
}

#[test]
fn a_proof_goes_on_from_an_earlier_one() {
    let folder = Folder::new();
    folder.run(0, "optimize purls.k --proof p.reknit");
    assert_has(&folder.run(0, "regauge p.reknit --factor 2 --proof p.reknit").err, &["warning[yarn-length]"]);
    let moved = folder.run(0, "move p.reknit --carrier 3 --by -10 --proof p.reknit").out;
    assert_has(&moved, &["knit - f-8 3"]);
    let replayed = folder.run(0, "replay p.reknit");
    assert_eq!(replayed.out, moved);
    assert_has(&replayed.err, &["passes: 8 -> 5"]);
}

#[test]
fn a_changed_or_truncated_proof_is_refused_at_its_step() {
    let folder = Folder::new();
    folder.run(0, "regauge purls.k --factor 2 --proof p.reknit");
    let proof = folder.read("p.reknit");
    for damaged in [&proof[..proof.len() - 20], &proof.replace("\"numerator\":2", "\"numerator\":3")] {
        folder.write("p.reknit", damaged);
        assert_has(&folder.run(1, "replay p.reknit -o out.k").err, &["step 1 fails"]);
    }
    assert_has(&folder.run(1, "replay purls.k -o out.k").err, &["not a .reknit file"]);
    assert_eq!(folder.names(), ["p.reknit", "purls.k"]);
}

#[test]
fn compare_quotes_the_stitch_where_two_programs_part() {
    let folder = Folder::new();
    folder.knitout("other.k", &PURLS.replace("knit + f2", "tuck + f2"));
    assert_has(
        &folder.run(1, "compare purls.k other.k").out,
        &["purls.k:9: knit + f2 3", "other.k:9: tuck + f2 3"],
    );
    assert_eq!(folder.json(1, "compare purls.k other.k")["verdict"], "differs");
}

#[test]
fn compare_can_be_undecided() {
    let folder = Folder::new();
    let joined = |bed, winding| {
        let cast_on = "in 1|tuck + f1 1|tuck + f2 1|tuck + f3 1|knit - f3 1|knit - f2 1|knit - f1 1";
        format!("{cast_on}|in 2|tuck + {bed}4 2|xfer b4 f4|knit - f4 2|knit - f3 2|{winding}|knit + f2 1|")
    };
    folder.knitout("front.k", &joined('f', ""));
    folder.knitout("back.k", &joined('b', "xfer f1 b1|miss + f1 1|xfer b1 f1"));
    assert_eq!(folder.json(3, "compare front.k back.k")["verdict"], "undecided");
}

#[test]
fn prove_finds_steps_that_replay_to_the_second_program() {
    let folder = Folder::new();
    let fast = folder.run(0, "optimize purls.k").out;
    assert_has(&folder.pipe(&fast, "prove purls.k - -o found.reknit").out, &["proved: the same fabric"]);
    assert_eq!(folder.run(0, "replay found.reknit").out, fast);
    folder.knitout("paused.k", &PURLS.replace("outhook", "pause|outhook"));
    let ran = folder.run(0, "prove found.reknit paused.k -o -");
    assert_has(&ran.err, &["proved", "also differ", "paused.k:18: pause"]);
    assert_eq!(folder.pipe(&ran.out, "replay -").out, folder.read("purls.k"));
    folder.run(2, "prove - -");
}

#[test]
fn prove_tells_another_fabric_from_a_missing_proof_and_saves_neither() {
    let folder = Folder::new();
    folder.knitout("tucked.k", &PURLS.replace("knit - b2", "tuck - b2"));
    assert_has(
        &folder.run(1, "prove purls.k tucked.k -o p.reknit").out,
        &["differs", "tucked.k:15: tuck - b2 3"],
    );
    folder.knitout("front.k", &format!("{PURLS}drop f1"));
    folder.knitout("back.k", &format!("{PURLS}xfer f1 b1|drop b1"));
    assert_has(
        &folder.run(3, "prove front.k back.k -o p.reknit").out,
        &["not proved", "evidence, not proof"],
    );
    assert!(!folder.path("p.reknit").exists());
}

#[test]
fn a_refused_move_says_why_and_writes_nothing() {
    let folder = Folder::new();
    assert_has(
        &folder.run(1, "regauge purls.k --factor 1/2 -o out.k --proof p.reknit").err,
        &["does not fit"],
    );
    assert_has(&folder.run(1, "move purls.k --carrier Z --by 1 -o out.k").err, &["the program uses 3"]);
    folder.run(1, "move purls.k --carrier 3 --by 2147483647 -o out.k");
    assert_eq!(folder.names(), ["purls.k"]);
}

#[test]
fn render_draws_the_whole_or_a_part() {
    let folder = Folder::new();
    let whole = folder.run(0, "render purls.k --view graph").out;
    assert_has(&whole, &["<svg ", ">2:tuck<", ">14:xfer<", "fill=\"#ffffff\""]);
    assert_has(&folder.run(0, "render purls.k --view tangle").out, &["Fenced tangle of purls.k", "<path "]);
    let part = folder.run(0, "render purls.k --lines 14-16 --dark").out;
    assert!(part.contains(">14:xfer<") && !part.contains(":tuck<") && !part.contains("#ffffff"));
}

#[test]
fn a_pattern_runs_and_compiles_for_either_machine() {
    let folder = example_folder();
    assert_has(&folder.run(0, "run rib.rows --chart rib.svg").out, &["purl"]);
    assert_has(&folder.read("rib.svg"), &["<svg "]);
    for machine in ["shima", "kniterate"] {
        folder.run(0, &format!("compile rib.rows --machine {machine} -o rib.k"));
        folder.run(0, &format!("check rib.k --machine {machine}"));
    }
    assert_has(&folder.run(1, "optimize rib.rows").err, &["`reknit compile`"]);
    let wrong = folder.pipe("knit a = { row1: k, ?; }", "compile - -o wrong.k");
    assert_has(&wrong.err, &["<stdin>:1:21"]);
    assert!(wrong.status == 1 && !folder.path("wrong.k").exists());
}

#[test]
fn bad_usage_and_unreadable_files_give_status_2() {
    let folder = Folder::new();
    for line in [
        "",
        "knit",
        "check absent.k",
        "check .",
        "check purls.k --machine loom",
        "compare - -",
        "convert purls.k -o absent/out.k",
        "convert purls.k -o .",
        "convert purls.k -o out.reknit",
        "convert purls.k -o out.fnitout --machine shima",
        "optimize purls.k -o out.k --proof ./out.k",
        "optimize purls.k --proof -",
        "regauge purls.k --factor 0",
        "render purls.k --lines 9-3",
        "render purls.k --lines 900-999",
        "run purls.k",
    ] {
        assert!(!folder.run(2, line).err.is_empty());
    }
    assert_eq!(folder.names(), ["purls.k"]);
}

#[test]
fn what_is_too_large_or_not_text_is_refused() {
    let folder = Folder::new();
    fs::File::create(folder.path("huge.k")).unwrap().set_len(1 << 33).unwrap();
    assert_has(&folder.run(1, "stats huge.k").err, &["limit of 256 MB"]);
    folder.write("picture.k", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    assert_eq!(folder.json(1, "check picture.k")["diagnostics"][0]["code"], "not-text");
}

#[test]
fn if_one_output_cannot_be_written_neither_is() {
    let folder = Folder::new();
    folder.write("out.k", "earlier work");
    folder.run(2, "optimize purls.k -o out.k --proof absent/p.reknit");
    folder.run(2, "optimize purls.k -o absent/out.k --proof p.reknit");
    assert_eq!(
        (&*folder.read("out.k"), folder.names()),
        ("earlier work", vec!["out.k".into(), "purls.k".into()])
    );
}

#[cfg(target_os = "linux")]
#[test]
fn links_devices_and_permissions_are_respected() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::new();
    symlink("real.k", folder.path("link.k")).unwrap();
    folder.run(0, "convert purls.k -o link.k");
    fs::set_permissions(folder.path("real.k"), PermissionsExt::from_mode(0o640)).unwrap();
    folder.run(0, "convert link.k -o link.k");
    assert!(folder.path("link.k").is_symlink() && folder.read("real.k") == folder.read("purls.k"));
    assert_eq!(fs::metadata(folder.path("real.k")).unwrap().permissions().mode() & 0o777, 0o640);

    folder.run(0, "optimize purls.k -o /dev/null --proof /dev/null");
    folder.run(2, "optimize purls.k -o /dev/full --proof p.reknit");
    assert!(!folder.path("p.reknit").exists());
    let log = fs::OpenOptions::new().append(true).open(folder.path("real.k")).unwrap();
    assert!(folder.command("convert purls.k -o /dev/stdout").stdout(log).status().unwrap().success());
    assert_eq!(folder.read("real.k"), folder.read("purls.k").repeat(2));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let folder = Folder::new();
    for line in ["optimize -", "check -", "stats -", "render -"] {
        let mut child = folder.command(line).spawn().unwrap();
        drop((child.stdout.take(), child.stderr.take()));
        child.stdin.take().unwrap().write_all(folder.read("purls.k").as_bytes()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0), "{line}");
    }
}
