//! Two jobs at once.

use std::thread;

/// Runs `aside` on a second thread, or afterwards where the system gives none.
pub fn both<A, B: Send>(main: impl FnOnce() -> A, aside: impl Fn() -> B + Sync) -> (A, B) {
    thread::scope(|scope| {
        let spawned = thread::Builder::new().spawn_scoped(scope, &aside);
        let first = main();
        let second = match spawned {
            Ok(running) => running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => aside(),
        };
        (first, second)
    })
}
