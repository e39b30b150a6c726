mod garments;
mod machines;
mod manual;
mod optimizer;
mod pieces;
mod routes;

use crate::kernel::Proof;
use crate::machine::actual_text;
use crate::machine::testing::program;

fn start(body: &str) -> Proof {
    Proof::start(program(body))
}

/// The export after its header, with `|` for a line end.
fn body(proof: &Proof) -> String {
    actual_text(proof.program()).lines().skip(2).collect::<Vec<_>>().join("|")
}
