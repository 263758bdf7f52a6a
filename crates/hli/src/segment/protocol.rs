//! The lock-free protocols between the engine and its clients.
//!
//! - [`Sequence`] lets a client copy one whole cycle without holding the engine up.
//! - [`Handshake`] passes a mailbox slot to the engine and back, and [`Doorbell`] saves the engine
//!   from looking at every slot in every cycle.
//! - [`SleepFlag`] lets one side sleep until the other has news.
//!
//! Each is written against the trait [`Atomic`]. The segment runs them on its own words, and the
//! tests run the very same code under loom, which explores their interleavings.

use std::sync::atomic::Ordering::{self, Acquire, Relaxed, Release, SeqCst};

/// An atomic word of the standard library or of loom.
pub trait Atomic {
    type Value;

    fn load(&self, ordering: Ordering) -> Self::Value;
    fn store(&self, value: Self::Value, ordering: Ordering);
    fn swap(&self, value: Self::Value, ordering: Ordering) -> Self::Value;
    fn fence(ordering: Ordering);
}

/// Implements [`Atomic`] by calling the type's own methods.
macro_rules! implement_atomic {
    ($atomic:ty, $value:ty, $fence:path) => {
        impl Atomic for $atomic {
            type Value = $value;

            #[inline(always)]
            fn load(&self, ordering: Ordering) -> $value {
                Self::load(self, ordering)
            }

            #[inline(always)]
            fn store(&self, value: $value, ordering: Ordering) {
                Self::store(self, value, ordering);
            }

            #[inline(always)]
            fn swap(&self, value: $value, ordering: Ordering) -> $value {
                Self::swap(self, value, ordering)
            }

            #[inline(always)]
            fn fence(ordering: Ordering) {
                $fence(ordering);
            }
        }
    };
}

implement_atomic!(std::sync::atomic::AtomicU32, u32, std::sync::atomic::fence);
implement_atomic!(std::sync::atomic::AtomicU64, u64, std::sync::atomic::fence);

/// A sequence lock: a counter that is odd while the engine writes, and even between cycles.
pub struct Sequence<'a, A>(pub &'a A);

impl<A: Atomic<Value = u64>> Sequence<'_, A> {
    /// Runs `write` as the only writer. `count` is the writer's private copy of the counter,
    /// because any process could overwrite the shared one.
    #[inline(always)]
    pub fn write<R>(&self, count: &mut u64, write: impl FnOnce() -> R) -> R {
        self.0.store(*count + 1, Relaxed);
        // Partner: the fence in `try_read`. A reader that sees any of the writes below also sees
        // the odd count, and so drops its copy.
        A::fence(Release);

        let result = write();

        *count += 2;
        // Partner: the first load in `try_read`. A reader that sees this count sees all the writes.
        self.0.store(*count, Release);
        result
    }

    /// Runs `read` once. `None` if the engine wrote meanwhile, so that the result may be torn.
    pub fn try_read<R>(&self, read: impl FnOnce() -> R) -> Option<R> {
        // Partner: the last store in `write`.
        let before = self.0.load(Acquire);
        let engine_is_writing = before % 2 == 1;
        if engine_is_writing {
            return None;
        }

        let result = read();

        // Partner: the fence in `write`. It keeps the reads above from passing the load below.
        A::fence(Acquire);
        let after = self.0.load(Relaxed);
        (after == before).then_some(result)
    }
}

/// Who owns one mailbox slot: the client while the two counters are equal, and otherwise the engine.
///
/// The engine has two servers, which may run at the same time: the cycle, and the loader for the
/// commands that allocate. The command's kind decides which of them answers it.
pub struct Handshake<'a, A> {
    /// Counts the commands given. Only the client writes it.
    pub posted: &'a A,
    /// Counts the commands answered. Only the server of the waiting command writes it.
    pub done: &'a A,
}

/// A server's right to answer one command.
#[must_use = "the client waits until the ticket is handed to `finish`"]
pub struct Ticket(u32);

impl<A: Atomic<Value = u32>> Handshake<'_, A> {
    /// Client: hands the filled slot to the engine. The client then rings the [`Doorbell`].
    pub fn post(&self) {
        let next = self.done.load(Relaxed).wrapping_add(1);
        // Partner: the load of `posted` in `claim`. A server that sees this sees the whole command.
        self.posted.store(next, Release);
    }

    /// Client: whether the slot is the client's to read and fill.
    pub fn is_done(&self) -> bool {
        // Partner: the store in `finish`. A client that sees it sees the reply.
        self.done.load(Acquire) == self.posted.load(Relaxed)
    }

    /// Server: takes the waiting command, if there is one and `is_mine` says so. `is_mine` must read
    /// the slot's kind with acquire ordering.
    pub fn claim(&self, is_mine: impl FnOnce() -> bool) -> Option<Ticket> {
        // Partner: the other server's store in `finish`. `posted` is then at least as new as `done`.
        let done = self.done.load(Acquire);
        // Partner: the store in `post`.
        let posted = self.posted.load(Acquire);
        if posted == done || !is_mine() {
            return None;
        }

        // The other server may have answered this command meanwhile, and the client may be filling
        // the next one in. The kind that was read is then the next command's, and answering it
        // under this ticket would leave it posted, so that it would run twice. The client stores a
        // kind only after it has seen `done` move, so in that case this load sees `done` move too.
        let still_waits = self.done.load(Relaxed) == done;
        still_waits.then_some(Ticket(posted))
    }

    /// Server: hands the slot back, with the reply filled in.
    #[expect(clippy::needless_pass_by_value, reason = "a ticket is good for one answer")]
    pub fn finish(&self, ticket: Ticket) {
        // Partners: the loads of `done` in `is_done` and `claim`.
        self.done.store(ticket.0, Release);
    }
}

/// The word by which any client says that some slot holds a command.
pub struct Doorbell<'a, A>(pub &'a A);

impl<A: Atomic<Value = u32>> Doorbell<'_, A> {
    /// Client: announces a command that has been posted.
    pub fn ring(&self) {
        // Partner: the fence in `answer`. Either the engine sees the command after it has cleared
        // the bell, or this ring comes after the clearing and is still there for its next look.
        A::fence(SeqCst);
        self.0.store(1, Relaxed);
    }

    /// Engine: whether the bell was rung. Every command posted before the ring is then visible.
    #[inline(always)]
    pub fn answer(&self) -> bool {
        // A plain load first, because nearly every cycle finds the bell silent and a swap is slow.
        if self.0.load(Relaxed) == 0 || self.0.swap(0, SeqCst) == 0 {
            return false;
        }
        // Partner: the fence in `ring`.
        A::fence(SeqCst);
        true
    }
}

/// The word by which sleepers ask to be woken, so that nobody makes a system call in vain.
///
/// It is 0, or the token of the last thread to go to sleep. The system puts a thread to sleep only
/// while the word still holds that thread's token. With one value for all, a second sleeper could
/// restore the word just after the waker had cleared it, and the first would sleep through its news.
pub struct SleepFlag<'a, A>(pub &'a A);

impl<A: Atomic<Value = u32>> SleepFlag<'_, A> {
    /// Sleeper: raises the flag, and looks once more. `true` means: sleep while the flag holds
    /// `token`, which must not be 0 or another thread's.
    pub fn may_sleep(&self, token: u32, ready: impl FnOnce() -> bool) -> bool {
        self.0.swap(token, SeqCst);
        // Partner: the fence in `must_wake`. Either `ready` sees the news, or the waker sees the flag.
        A::fence(SeqCst);
        !ready()
    }

    /// Waker, after it has stored its news: lowers the flag. `true` means: wake all sleepers.
    #[inline(always)]
    pub fn must_wake(&self) -> bool {
        // Partner: the fence in `may_sleep`.
        A::fence(SeqCst);
        self.0.load(Relaxed) != 0 && self.0.swap(0, SeqCst) != 0
    }
}

#[cfg(test)]
mod tests {
    use loom::sync::atomic::{AtomicU32, AtomicU64};
    use loom::sync::{Arc, Mutex};
    use loom::thread::{self, JoinHandle};

    use super::*;

    implement_atomic!(AtomicU32, u32, loom::sync::atomic::fence);
    implement_atomic!(AtomicU64, u64, loom::sync::atomic::fence);

    /// Runs `test` in every interleaving with up to three preemptions. The races that these
    /// tests guard against need no more, and without a bound three threads take many minutes.
    fn model(test: impl Fn() + Send + Sync + 'static) {
        let mut builder = loom::model::Builder::new();
        builder.preemption_bound = Some(3);
        builder.check(test);
    }

    fn spawn<T: 'static, R: 'static>(shared: &Arc<T>, work: impl FnOnce(&T) -> R + 'static) -> JoinHandle<R> {
        let shared = shared.clone();
        thread::spawn(move || work(&shared))
    }

    #[derive(Default)]
    struct Published {
        sequence: AtomicU64,
        x: AtomicU64,
        y: AtomicU64,
    }

    #[test]
    fn no_snapshot_is_torn() {
        model(|| {
            let published = Arc::new(Published::default());
            let engine = spawn(&published, |published| {
                let mut count = 0;
                for cycle in 1..=2 {
                    Sequence(&published.sequence).write(&mut count, || {
                        published.x.store(cycle, Relaxed);
                        published.y.store(cycle, Relaxed);
                    });
                }
            });

            let copy = || (published.x.load(Relaxed), published.y.load(Relaxed));
            if let Some((x, y)) = Sequence(&published.sequence).try_read(copy) {
                assert_eq!(x, y);
            }
            engine.join().unwrap();
        });
    }

    const FOR_LOADER: u32 = 1;
    const FOR_CYCLE: u32 = 2;

    #[derive(Default)]
    struct Slot {
        posted: AtomicU32,
        done: AtomicU32,
        kind: AtomicU32,
        argument: AtomicU32,
        reply: AtomicU32,
    }

    impl Slot {
        fn handshake(&self) -> Handshake<'_, AtomicU32> {
            Handshake { posted: &self.posted, done: &self.done }
        }

        fn give(&self, kind: u32, argument: u32) {
            self.kind.store(kind, Release);
            self.argument.store(argument, Relaxed);
            self.handshake().post();
        }

        /// Answers a command of this kind with its own argument, and returns that.
        fn serve(&self, kind: u32) -> Option<u32> {
            let ticket = self.handshake().claim(|| self.kind.load(Acquire) == kind)?;
            let argument = self.argument.load(Relaxed);
            self.reply.store(argument, Relaxed);
            self.handshake().finish(ticket);
            Some(argument)
        }
    }

    #[derive(Default)]
    struct Mailbox {
        slots: [Slot; 2],
        doorbell: AtomicU32,
    }

    #[test]
    fn no_command_of_two_clients_is_lost_or_half_read() {
        model(|| {
            let mailbox = Arc::new(Mailbox::default());
            let clients = [0, 1].map(|index| {
                spawn(&mailbox, move |mailbox| {
                    let slot = &mailbox.slots[index];
                    slot.give(FOR_CYCLE, 7);
                    Doorbell(&mailbox.doorbell).ring();
                    assert!(!slot.handshake().is_done() || slot.reply.load(Relaxed) == 7);
                })
            });
            let run_cycle = || {
                if Doorbell(&mailbox.doorbell).answer() {
                    for slot in &mailbox.slots {
                        slot.serve(FOR_CYCLE);
                    }
                }
            };

            run_cycle();
            for client in clients {
                client.join().unwrap();
            }
            run_cycle();

            assert!(mailbox.slots.iter().all(|slot| slot.reply.load(Relaxed) == 7));
        });
    }

    /// A client loads a program and then starts it, while both servers look at its slot.
    #[test]
    fn no_command_runs_twice_with_two_servers() {
        model(|| {
            let slot = Arc::new(Slot::default());
            slot.give(FOR_LOADER, 10);

            let loader = spawn(&slot, |slot| slot.serve(FOR_LOADER));
            let client = spawn(&slot, |slot| {
                let is_loaded = slot.handshake().is_done();
                if is_loaded {
                    slot.give(FOR_CYCLE, 20);
                }
                is_loaded
            });
            let cycle = spawn(&slot, |slot| slot.serve(FOR_CYCLE));

            assert_eq!(loader.join().unwrap(), Some(10));
            let was_given = client.join().unwrap();
            let runs = [cycle.join().unwrap(), slot.serve(FOR_CYCLE)];
            let runs: Vec<u32> = runs.into_iter().flatten().collect();
            assert_eq!(runs, if was_given { vec![20] } else { vec![] });
        });
    }

    /// A cycle counter that sleepers wait for, and the kernel's side of a futex.
    #[derive(Default)]
    struct Futex {
        cycle: AtomicU32,
        flag: AtomicU32,
        /// For each thread that sleeps, the cycle that it waits for.
        sleepers: Mutex<Vec<u32>>,
    }

    impl Futex {
        fn wait_for(&self, cycle: u32, token: u32) {
            if SleepFlag(&self.flag).may_sleep(token, || self.cycle.load(Relaxed) >= cycle) {
                // The kernel compares the word and queues the thread in one step.
                let mut sleepers = self.sleepers.lock().unwrap();
                if self.flag.load(Relaxed) == token {
                    sleepers.push(cycle);
                }
            }
        }

        fn finish_cycle(&self, cycle: u32) {
            self.cycle.store(cycle, Release);
            if SleepFlag(&self.flag).must_wake() {
                self.sleepers.lock().unwrap().clear();
            }
        }
    }

    /// One client waits for cycle 1 and another for cycle 2, and the engine runs only the first.
    fn model_two_sleepers(first_token: u32, second_token: u32) {
        model(move || {
            let futex = Arc::new(Futex::default());
            let threads = [
                spawn(&futex, move |futex| futex.wait_for(1, first_token)),
                spawn(&futex, move |futex| futex.wait_for(2, second_token)),
                spawn(&futex, |futex| futex.finish_cycle(1)),
            ];
            for thread in threads {
                thread.join().unwrap();
            }

            let overslept = futex.sleepers.lock().unwrap().contains(&1);
            assert!(!overslept, "a client sleeps through its cycle");
        });
    }

    #[test]
    fn no_wake_up_is_lost_with_two_sleepers() {
        model_two_sleepers(101, 102);
    }

    #[test]
    #[should_panic(expected = "a client sleeps through its cycle")]
    fn sleepers_that_share_a_token_can_lose_a_wake_up() {
        model_two_sleepers(1, 1);
    }
}
