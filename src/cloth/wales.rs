//! Where wales stand, so that yarn is measured in the wales that it passes and not in needles.

use super::web::Web;
use std::collections::BTreeMap;

/// A face or a layer. A wale whose label changes from course to course has none.
pub type Label = Option<u8>;

/// The stretches of levels through which a wale runs straight up one column, by label.
#[derive(Default)]
pub struct Column(BTreeMap<Label, Vec<(i32, i32)>>);

/// By piece and column.
pub struct Wales(BTreeMap<(u32, i32), Column>);

impl Column {
    pub fn has(&self, level: i32, label: Label) -> bool {
        let Some(stretches) = self.0.get(&label) else { return false };
        stretches.get(stretches.partition_point(|it| it.1 < level)).is_some_and(|it| it.0 <= level)
    }

    pub fn has_any(&self, level: i32) -> bool {
        self.0.keys().any(|&label| self.has(level, label))
    }
}

impl Wales {
    pub fn of(web: &Web, pieces: &[u32], label: impl Fn(usize) -> Label) -> Wales {
        let mut columns = BTreeMap::<_, Column>::new();
        // Stitches come by level, so stretches grow at their tops.
        for (at, stitch) in web.stitches.iter().enumerate() {
            let Some(child) = stitch.child.map(|child| child as usize) else { continue };
            let (foot, head) = (&web.making[at], &web.making[child]);
            if foot.column != head.column {
                continue;
            }
            let shared = label(at).filter(|_| label(at) == label(child));
            let stretches =
                columns.entry((pieces[at], foot.column)).or_default().0.entry(shared).or_default();
            match stretches.last_mut() {
                Some((_, top)) if *top >= foot.level => *top = head.level.max(*top),
                _ => stretches.push((foot.level, head.level)),
            }
        }
        Wales(columns)
    }

    pub fn at(&self, piece: u32, column: i32) -> Option<&Column> {
        self.0.get(&(piece, column))
    }

    pub fn between(&self, piece: u32, [a, b]: [i32; 2]) -> impl Iterator<Item = &Column> {
        let first = a.min(b) + 1;
        self.0.range((piece, first)..(piece, a.max(b).max(first))).map(|(_, column)| column)
    }
}
