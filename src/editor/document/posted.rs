//! Kernel steps on their way to or from a worker.

use crate::kernel::{Proof, Step};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};

/// Steps name their rule in a field, which only a format that describes itself can read. So they travel as JSON.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Steps(pub Vec<Step>);

impl Steps {
    pub fn of(proof: &Proof) -> Steps {
        Steps(proof.steps_since(0).into_iter().cloned().collect())
    }

    /// `later` extends `earlier`.
    pub fn between(earlier: &Proof, later: &Proof) -> Steps {
        Steps(later.steps_since(earlier.step_count()).into_iter().cloned().collect())
    }

    /// `None` if the kernel refuses one.
    pub fn after(self, proof: &Proof) -> Option<Proof> {
        super::history::replay(proof.clone(), self.0)
    }
}

impl Serialize for Steps {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        to.serialize_str(&serde_json::to_string(&self.0).map_err(ser::Error::custom)?)
    }
}

impl<'de> Deserialize<'de> for Steps {
    fn deserialize<D: Deserializer<'de>>(from: D) -> Result<Steps, D::Error> {
        serde_json::from_str(<&str>::deserialize(from)?).map(Steps).map_err(de::Error::custom)
    }
}
