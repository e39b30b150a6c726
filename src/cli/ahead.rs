//! Work that is started on another core before its result is needed.

use std::sync::{Arc, LazyLock};
use std::thread;

/// Whichever thread comes to it first does the work, so nothing depends on the second one starting.
pub struct Ahead<T>(Arc<LazyLock<T, Box<dyn FnOnce() -> T + Send>>>);

impl<T: Send + Sync + 'static> Ahead<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Ahead<T> {
        let ahead = Ahead(Arc::new(LazyLock::new(Box::new(work))));
        let (shared, step_aside) = (ahead.0.clone(), leave_this_core());
        let _ = thread::Builder::new().spawn(move || {
            step_aside();
            LazyLock::force(&shared);
        });
        // The new thread must run once before it can move.
        thread::yield_now();
        ahead
    }

    pub fn get(&self) -> &T {
        &self.0
    }
}

/// Linux may start a thread on its parent's core, and leave it there for longer than a small file takes.
#[cfg(target_os = "linux")]
fn leave_this_core() -> impl FnOnce() + Send {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity};
    let busy = sched_getcpu();
    move || {
        let Some(allowed) = sched_getaffinity(None).ok().filter(|_| busy < CpuSet::MAX_CPU) else { return };
        let mut others = allowed;
        others.unset(busy);
        // Once it has moved, the scheduler is free again. With a single core, the first call is refused.
        let _ = sched_setaffinity(None, &others).and_then(|()| sched_setaffinity(None, &allowed));
    }
}

#[cfg(not(target_os = "linux"))]
fn leave_this_core() -> impl FnOnce() + Send {
    || ()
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
