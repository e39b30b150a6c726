//! The routes that wait for the user's word, and the one that was last refused.

use super::choices::RouteOffer;
use crate::kernel::Route;
use std::ops::Range;

#[derive(Clone, Debug)]
pub enum RouteAction {
    Find,
    /// By its index in the offer.
    Take(usize),
    /// The text that is to take the place of the selected transfers.
    Try(String),
}

#[derive(Default)]
pub struct Routes {
    pub offer: Option<RouteOffer>,
    /// What the user last wrote, and the positions that it was for.
    pub typed: Option<(Range<usize>, String)>,
    /// With the count of the verdict that refused it.
    pub refused: Option<(u64, Route)>,
}
