//! Work that is started on another thread before its result is needed.

use std::sync::{Arc, LazyLock};
use std::thread;

/// Whichever thread comes to it first does the work, so nothing depends on the second one starting.
pub struct Ahead<T>(Arc<LazyLock<T, Box<dyn FnOnce() -> T + Send>>>);

impl<T: Send + Sync + 'static> Ahead<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Ahead<T> {
        let ahead = Ahead(Arc::new(LazyLock::new(Box::new(work))));
        let shared = ahead.0.clone();
        let _ = thread::Builder::new().spawn(move || _ = LazyLock::force(&shared));
        ahead
    }

    pub fn get(&self) -> &T {
        &self.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_work_is_done_before_anyone_asks() {
        let (sender, receiver) = std::sync::mpsc::channel();
        let ahead = Ahead::start(move || sender.send(thread::current().id()).is_ok());
        let worker = receiver.recv_timeout(std::time::Duration::from_secs(60)).unwrap();
        assert_ne!(worker, thread::current().id());
        assert!(ahead.get());
    }
}
