//! Writes knitout lines, racking as needed and noting which chart cell each line serves.

use std::fmt::{Arguments, Write};

#[derive(Clone, Debug, PartialEq)]
pub struct Compiled {
    pub knitout: String,
    /// For line `n`, `cells[n - 1]` is the index in the chart's cells of the stitch that it serves.
    pub cells: Vec<Option<u32>>,
}

#[derive(Clone, Copy)]
pub enum Bed {
    Front,
    Back,
}

pub struct Writer {
    compiled: Compiled,
    carrier: u32,
    racking: i32,
    pub cell: Option<u32>,
}

fn sign(direction: i32) -> char {
    if direction > 0 { '+' } else { '-' }
}

impl Writer {
    pub fn new(carrier: u32) -> Writer {
        Writer {
            compiled: Compiled { knitout: String::new(), cells: Vec::new() },
            carrier,
            racking: 0,
            cell: None,
        }
    }

    pub fn lines(&self) -> usize {
        self.compiled.cells.len()
    }

    pub fn finish(self) -> Compiled {
        self.compiled
    }

    pub fn line(&mut self, text: Arguments) {
        _ = writeln!(self.compiled.knitout, "{text}");
        self.compiled.cells.push(self.cell);
    }

    pub fn section(&mut self, title: Arguments) {
        self.cell = None;
        self.line(format_args!(""));
        self.line(format_args!("; {title}"));
    }

    pub fn carrier(&mut self, operation: &str) {
        let carrier = self.carrier;
        self.line(format_args!("{operation} {carrier}"));
    }

    fn rack(&mut self, racking: i32) {
        if std::mem::replace(&mut self.racking, racking) != racking {
            self.line(format_args!("rack {racking}"));
        }
    }

    pub fn stitch(&mut self, operation: &str, direction: i32, bed: Bed, needle: i32) {
        self.rack(0);
        let (sign, carrier) = (sign(direction), self.carrier);
        match bed {
            Bed::Front => self.line(format_args!("{operation} {sign} f{needle} {carrier}")),
            Bed::Back => self.line(format_args!("{operation} {sign} b{needle} {carrier}")),
        }
    }

    pub fn split(&mut self, direction: i32, bed: Bed, needle: i32, opposite: i32) {
        let (racking, from, to) = match bed {
            Bed::Front => (needle - opposite, 'f', 'b'),
            Bed::Back => (opposite - needle, 'b', 'f'),
        };
        self.rack(racking);
        let (sign, carrier) = (sign(direction), self.carrier);
        self.line(format_args!("split {sign} {from}{needle} {to}{opposite} {carrier}"));
    }

    pub fn send_back(&mut self, front: i32, back: i32) {
        self.rack(front - back);
        self.line(format_args!("xfer f{front} b{back}"));
    }

    pub fn bring_forward(&mut self, back: i32, front: i32) {
        self.rack(front - back);
        self.line(format_args!("xfer b{back} f{front}"));
    }
}
