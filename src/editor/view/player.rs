//! "See the passes": the present program, and the one that it came from, run on one clock.

use crate::cloth::Side;
use crate::editor::document::Work;
use crate::editor::words::{Tally, explain_machine_pass, explain_pass, grouped};
use crate::machine::profile::{MachinePass, machine_passes};
use crate::machine::{Id, Passes, Program, estimated_time, import};
use crate::scene::{BedsPicture, Detail, Fabric, FabricCamera, Point, Scene, Theme};
use rustc_hash::FxHashSet;

/// In passes a second.
pub const SPEEDS: [(&str, f64); 4] = [("Slow", 0.6), ("Fast", 5.0), ("Faster", 40.0), ("Fastest", 300.0)];
/// In seconds.
const PATIENCE: f64 = 20.0;

pub struct Player {
    /// The original first, if the program has been rewritten.
    pub tracks: Vec<Track>,
    /// In passes.
    time: f64,
    pub is_playing: bool,
    /// An index into [`SPEEDS`], once the user has chosen.
    pub chosen_speed: Option<usize>,
}

pub struct Track {
    pub name: &'static str,
    program: Program,
    plain: Passes,
    /// What is played, if a machine's passes lead.
    on_machine: Option<Vec<MachinePass>>,
    tally: Tally,
    picture: BedsPicture,
}

impl Player {
    pub fn of(work: &Work) -> Player {
        let present = (work.program().clone(), work.passes().clone());
        let original = work.history().actions().next().and_then(|_| import(&work.document().source).ok());
        let programs = match original.map(|read| read.program) {
            Some(original) => vec![("Before", (original.clone(), Passes::of(&original))), ("After", present)],
            None => vec![("This program", present)],
        };
        let columns = programs.iter().filter_map(|(_, (program, _))| program.columns());
        let columns = columns.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0, 0));
        let track = |(name, (program, plain)): (_, (Program, Passes))| {
            let on_machine = work.goal().counted().map(|profile| machine_passes(&program, &profile));
            let picture = match &on_machine {
                Some(list) => BedsPicture::new(list, columns),
                None => BedsPicture::new(plain.list(), columns),
            };
            let tally = Tally::new(picture.pass_count(), work.goal());
            Track { name, program, plain, on_machine, tally, picture }
        };
        Player {
            tracks: programs.into_iter().map(track).collect(),
            time: 0.0,
            is_playing: false,
            chosen_speed: None,
        }
    }

    /// The passes of the slower program.
    pub fn length(&self) -> usize {
        self.tracks.iter().map(|track| track.tally.passes).max().unwrap_or(0)
    }

    /// The number of the pass under way or just ended, from 1; 0 at the start.
    pub fn pass_number(&self) -> usize {
        self.time.ceil() as usize
    }

    /// Left alone, it is the slowest that soon brings the next program to its end, so that the winner of a race
    /// can be watched before the loser is hurried along.
    pub fn speed(&self) -> usize {
        let ends = self.tracks.iter().map(|track| track.tally.passes).filter(|&end| end as f64 > self.time);
        let next_end = ends.min().unwrap_or(self.length()) as f64;
        let fitting = SPEEDS.iter().position(|(_, rate)| next_end / rate <= PATIENCE);
        self.chosen_speed.or(fitting).unwrap_or(SPEEDS.len() - 1)
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    pub fn has_ended(&self) -> bool {
        self.time >= self.length() as f64
    }

    pub fn toggle(&mut self) {
        if self.has_ended() {
            self.time = 0.0;
        }
        self.is_playing = !self.is_playing;
    }

    pub fn advance(&mut self, seconds: f64) {
        if self.is_playing {
            self.time = (self.time + seconds * SPEEDS[self.speed()].1).min(self.length() as f64);
            self.is_playing = !self.has_ended();
        }
    }

    /// Pauses at the end of a pass.
    pub fn seek(&mut self, pass_number: usize) {
        (self.time, self.is_playing) = (pass_number.min(self.length()) as f64, false);
    }

    pub fn scene(&self, track: &Track, width: f64, height: f64, theme: &Theme) -> Scene {
        track.picture.scene(&track.program, self.time, (width, height), theme)
    }

    /// The stitches that a track has made so far. A rewrite keeps their ids, so one cloth serves both tracks.
    pub fn cloth_scene(&self, track: &Track, fabric: &Fabric, size: Point, theme: &Theme) -> Scene {
        let done = self.position(track);
        let made: FxHashSet<Id> = track.program.range(0..done).map(|instruction| instruction.id).collect();
        let camera = FabricCamera::fitting(fabric.bounds(), size.x, size.y, Side::Front);
        let detail = if self.is_playing { Detail::InMotion } else { Detail::Full };
        let is_made = |index: usize| made.contains(&fabric.cloth().stitches[index].id);
        fabric.scene(track.program.source(), &camera, theme, detail, is_made)
    }

    /// Everything of the track's before this position is done.
    pub fn position(&self, track: &Track) -> usize {
        track.picture.position_at(self.time).min(track.program.len())
    }

    /// How far a track has come: in words, and as a share of its passes.
    pub fn standing(&self, track: &Track) -> (String, f64) {
        let count = track.tally.passes;
        let words = match self.pass_number() {
            _ if self.time >= count as f64 => {
                format!("✓ Finished in {}, about {}", track.tally, estimated_time(count))
            }
            number => format!("{} of {} passes{}", grouped(number), grouped(count), track.tally.place()),
        };
        (words, (self.time / count.max(1) as f64).min(1.0))
    }

    /// What a track's pass does, and why it is a new one.
    pub fn caption(&self, track: &Track) -> String {
        let index = self.pass_number().checked_sub(1);
        let words = index.and_then(|index| match &track.on_machine {
            Some(list) => explain_machine_pass(&track.program, &track.plain, list, index),
            None => explain_pass(&track.program, &track.plain, index),
        });
        words.map(|words| words.join(" ")).unwrap_or_default()
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use crate::editor::{Action, Editor, Player};

    #[test]
    fn the_rewritten_program_wins_the_race() {
        let mut editor = Editor::default();
        assert_eq!(Player::of(&editor.work).tracks.len(), 1);
        editor.dispatch(Action::Optimize { selection: false });
        let mut player = Player::of(&editor.work);
        player.seek(editor.work.passes().count());
        let standings: Vec<_> = player.tracks.iter().map(|track| player.standing(track).0).collect();
        assert!(standings[0].ends_with("of 6 passes") && standings[1].contains("Finished"), "{standings:?}");
        player.toggle();
        player.advance(1000.0);
        assert!(player.has_ended() && !player.is_playing && player.pass_number() == 6);
    }
}
