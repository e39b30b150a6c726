//! Programs for tests: small ones from text, seeded random ones, and the corpus with its referee.

use super::{Program, import};
use fastrand::Rng;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const HEADER: &str = ";!knitout-2\n;;Carriers: 1 2 3 4 5 6 7 8 9 10\n";

/// Actual or formal knitout under the usual header, with `|` for a line end.
pub fn program(body: &str) -> Program {
    load(&format!("{HEADER}{}", body.replace('|', "\n")))
}

pub fn load(text: &str) -> Program {
    import(text).unwrap_or_else(|errors| panic!("{}\n{text:.2000}", errors.last().unwrap())).program
}

/// Every instruction in formal syntax.
pub fn texts(program: &Program) -> Vec<String> {
    program.iter().map(|instruction| program.source().formal(instruction)).collect()
}

/// The position of the `nth` instruction, from 0, whose formal text starts with `start`.
pub fn find(program: &Program, start: &str, nth: usize) -> usize {
    let all = texts(program);
    let found = all.iter().enumerate().filter(|(_, text)| text.starts_with(start)).nth(nth);
    found.unwrap_or_else(|| panic!("no {start} in {all:#?}")).0
}

/// Valid actual knitout with three carriers, racks, splits, sliders, plating, misses and drops.
pub fn random_text(seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let width = rng.i32(3..8);
    let mut text = format!("{HEADER}in 1 2 3\n");
    let mut loops: BTreeMap<(&str, i32), usize> = BTreeMap::new();
    // Each yarn starts with stitches that stay, so that few strands are loose ends.
    for carrier in 1..=3 {
        for index in (0..2).map(|step| 2 * (carrier - 1) + step) {
            let _ = writeln!(text, "tuck + f{index} {carrier}\nknit - f{index} {carrier}");
            loops.insert(("f", index), 1);
        }
    }
    let mut racking = 0;
    for _ in 0..rng.usize(15..60) {
        let is_front = rng.bool();
        let (bed, slider, far_bed, far_slider) =
            if is_front { ("f", "fs", "b", "bs") } else { ("b", "bs", "f", "fs") };
        let index = rng.i32(0..width);
        let facing = if is_front { index - racking } else { index + racking };
        let is_free = |bed, index| !loops.contains_key(&(bed, index));
        let (near_free, far_free) = (is_free(slider, index), is_free(far_slider, facing));
        let direction = if rng.bool() { '+' } else { '-' };
        let carriers = ["1", "2", "3", "1", "2", "3", "1 2", "3 2", "3 1"][rng.usize(..9)];
        let made = carriers.split(' ').count();
        let mut transfer = |from, to| {
            if let Some(moved) = loops.remove(&(from, index)) {
                *loops.entry((to, facing)).or_default() += moved;
            }
        };
        let _ = match rng.usize(..20) {
            0..=1 => {
                racking = rng.i32(-2..=2);
                writeln!(text, "rack {racking}")
            }
            2..=7 if near_free && far_free => {
                let to = if rng.usize(..8) == 0 { far_slider } else { far_bed };
                transfer(bed, to);
                writeln!(text, "xfer {bed}{index} {to}{facing}")
            }
            _ if !near_free && far_free => {
                transfer(slider, far_bed);
                writeln!(text, "xfer {slider}{index} {far_bed}{facing}")
            }
            8 if near_free && far_free => {
                transfer(bed, far_bed);
                loops.insert((bed, index), made);
                writeln!(text, "split {direction} {bed}{index} {far_bed}{facing} {carriers}")
            }
            9..=10 => writeln!(text, "miss {direction} {bed}{index} {carriers}"),
            11 => {
                loops.remove(&(bed, index));
                writeln!(text, "drop {bed}{index}")
            }
            12..=14 if near_free => {
                *loops.entry((bed, index)).or_default() += made;
                writeln!(text, "tuck {direction} {bed}{index} {carriers}")
            }
            _ if near_free => {
                loops.insert((bed, index), made);
                writeln!(text, "knit {direction} {bed}{index} {carriers}")
            }
            _ => Ok(()),
        };
    }
    text + ["", "out 1 2 3\n", "out 2\n"][rng.usize(..3)]
}

/// The folder of real files and the referee, where it stands beside the project.
pub fn shared() -> Option<PathBuf> {
    Some(Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared")).filter(|path| path.join("corpus").is_dir())
}

/// The name, such as `paper/novice.k`, and text of every corpus file; none without the corpus.
pub fn corpus() -> Vec<(String, String)> {
    let Some(root) = shared().map(|shared| shared.join("corpus")) else { return Vec::new() };
    let entries =
        |folder: &Path| std::fs::read_dir(folder).into_iter().flatten().map(|entry| entry.unwrap().path());
    let mut paths: Vec<PathBuf> =
        entries(&root).flat_map(|folder| entries(&folder).collect::<Vec<_>>()).collect();
    paths.sort();
    let name = |path: &Path| path.strip_prefix(&root).unwrap().display().to_string();
    paths.iter().map(|path| (name(path), std::fs::read_to_string(path).unwrap())).collect()
}

/// What the referee says of one pair of knitout texts.
#[derive(Debug, serde::Deserialize)]
pub struct Ruling {
    /// `same`, or the first difference.
    pub verdict: String,
    pub before: BTreeMap<String, i64>,
    pub after: BTreeMap<String, i64>,
}

/// Has the referee judge each pair, in one run. Gives no rulings where there is no referee.
pub fn referee(pairs: &[(String, String)]) -> Vec<Ruling> {
    const SCRIPT: &str = "
        const { compare, parse, stats } = await import(process.env.REFEREE);
        const pairs = JSON.parse((await import('node:fs')).readFileSync(process.env.PAIRS, 'utf8'));
        console.log(JSON.stringify(pairs.map((pair) => pair.map(parse)).map(([a, b]) =>
            ({ verdict: compare(a, b) ?? 'same', before: stats(a), after: stats(b) }))));";
    let Some(shared) = shared() else { return Vec::new() };
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(file.path(), serde_json::to_string(pairs).unwrap()).unwrap();
    let mut node = Command::new("node");
    node.args(["--input-type=module", "-e", SCRIPT]);
    let output =
        node.env("REFEREE", shared.join("tools/referee.mjs")).env("PAIRS", file.path()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}
