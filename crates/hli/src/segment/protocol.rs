//! The lock-free protocols between engine and clients, written against any atomics.
//!
//! The segment runs them on its own words. The tests run the very same code under loom.

use std::sync::atomic::Ordering::{self, Acquire, Relaxed, Release, SeqCst};

/// An atomic word.
pub trait Word {
    type Value: Copy + PartialEq + From<u8>;

    fn load(&self, order: Ordering) -> Self::Value;
    fn store(&self, value: Self::Value, order: Ordering);
    fn swap(&self, value: Self::Value, order: Ordering) -> Self::Value;
    fn fence(order: Ordering);
}

macro_rules! words {
    ($($module:ident)::+) => {
        words!($($module)::+, AtomicU32, u32);
        words!($($module)::+, AtomicU64, u64);
    };
    ($($module:ident)::+, $atomic:ident, $value:ty) => {
        impl Word for $($module)::+::$atomic {
            type Value = $value;

            #[inline(always)]
            fn load(&self, order: Ordering) -> $value {
                Self::load(self, order)
            }
            #[inline(always)]
            fn store(&self, value: $value, order: Ordering) {
                Self::store(self, value, order);
            }
            #[inline(always)]
            fn swap(&self, value: $value, order: Ordering) -> $value {
                Self::swap(self, value, order)
            }
            #[inline(always)]
            fn fence(order: Ordering) {
                $($module)::+::fence(order);
            }
        }
    };
}

words!(std::sync::atomic);
#[cfg(test)]
words!(loom::sync::atomic);

/// The snapshot counter: odd while the engine writes, even between cycles.
pub struct Sequence<'a, W>(pub &'a W);

impl<W: Word<Value = u64>> Sequence<'_, W> {
    /// Runs `write` as the only writer. `count` is the writer's private copy of the counter.
    #[inline(always)]
    pub fn write<R>(&self, count: &mut u64, write: impl FnOnce() -> R) -> R {
        self.0.store(*count + 1, Relaxed);
        W::fence(Release);
        let result = write();
        *count += 2;
        self.0.store(*count, Release);
        result
    }

    /// Runs `read` once. `None` if the engine wrote meanwhile.
    pub fn try_read<R>(&self, read: impl FnOnce() -> R) -> Option<R> {
        let before = self.0.load(Acquire);
        if before % 2 == 1 {
            return None;
        }
        let result = read();
        W::fence(Acquire);
        (self.0.load(Relaxed) == before).then_some(result)
    }
}

/// One mailbox slot's handshake, and the doorbell that all slots share.
pub struct Handshake<'a, W> {
    pub posted: &'a W,
    pub done: &'a W,
}

impl<W: Word<Value = u32>> Handshake<'_, W> {
    /// Client: hands the filled slot to the engine.
    pub fn post(&self, doorbell: &W) {
        self.posted.store(self.done.load(Relaxed).wrapping_add(1), Release);
        W::fence(SeqCst);
        doorbell.store(1, Relaxed);
    }

    /// Client: whether the slot is the client's to read and fill.
    pub fn is_done(&self) -> bool {
        self.pending().is_none()
    }

    /// Engine: the ticket of an order that waits.
    pub fn pending(&self) -> Option<u32> {
        let posted = self.posted.load(Acquire);
        (posted != self.done.load(Acquire)).then_some(posted)
    }

    /// Engine: hands the slot back, with the reply filled in.
    pub fn finish(&self, ticket: u32) {
        self.done.store(ticket, Release);
    }
}

/// Engine: whether the doorbell was rung. Every order posted before the ring is then visible.
#[inline(always)]
pub fn answer<W: Word<Value = u32>>(doorbell: &W) -> bool {
    let rung = doorbell.load(Relaxed) != 0 && doorbell.swap(0, SeqCst) != 0;
    if rung {
        W::fence(SeqCst);
    }
    rung
}

/// A flag by which a sleeper asks to be woken, so that nobody makes a system call in vain.
pub struct Sleeper<'a, W>(pub &'a W);

impl<W: Word<Value = u32>> Sleeper<'_, W> {
    /// Raises the flag, then looks once more. `true` means: sleep while the flag stays 1.
    pub fn may_sleep(&self, ready: impl FnOnce() -> bool) -> bool {
        self.0.swap(1, SeqCst);
        W::fence(SeqCst);
        !ready()
    }

    /// After the news is stored: lowers the flag. `true` means that someone must be woken.
    #[inline(always)]
    pub fn must_wake(&self) -> bool {
        W::fence(SeqCst);
        self.0.load(Relaxed) != 0 && self.0.swap(0, SeqCst) != 0
    }
}

#[cfg(test)]
mod tests {
    use loom::sync::Arc;
    use loom::sync::atomic::{AtomicU32, AtomicU64};
    use loom::thread;

    use super::*;

    fn shared<T: Default>() -> (Arc<T>, Arc<T>) {
        let words = Arc::new(T::default());
        (words.clone(), words)
    }

    #[test]
    fn loom_finds_no_torn_snapshot() {
        loom::model(|| {
            let (engine, client) = shared::<[AtomicU64; 3]>();
            let writer = thread::spawn(move || {
                let [sequence, first, second] = &*engine;
                let mut count = 0;
                for cycle in 1..=2 {
                    Sequence(sequence).write(&mut count, || {
                        first.store(cycle, Relaxed);
                        second.store(cycle, Relaxed);
                    });
                }
            });
            let [sequence, first, second] = &*client;
            let pair = Sequence(sequence).try_read(|| (first.load(Relaxed), second.load(Relaxed)));
            assert!(pair.is_none_or(|(a, b)| a == b), "{pair:?}");
            writer.join().unwrap();
        });
    }

    #[test]
    fn loom_finds_no_lost_or_half_read_order() {
        loom::model(|| {
            let words = Arc::new(<([[AtomicU32; 4]; 2], AtomicU32)>::default());
            let clients = [0, 1].map(|index| {
                let words = words.clone();
                thread::spawn(move || {
                    let [posted, done, order, reply] = &words.0[index];
                    order.store(7, Relaxed);
                    let slot = Handshake { posted, done };
                    slot.post(&words.1);
                    assert!(!slot.is_done() || reply.load(Relaxed) == 8);
                })
            });
            let serve = || {
                if answer(&words.1) {
                    for [posted, done, order, reply] in &words.0 {
                        let slot = Handshake { posted, done };
                        if let Some(ticket) = slot.pending() {
                            reply.store(order.load(Relaxed) + 1, Relaxed);
                            slot.finish(ticket);
                        }
                    }
                }
            };
            serve();
            clients.into_iter().for_each(|client| client.join().unwrap());
            serve();
            assert!(words.0.iter().all(|slot| slot[3].load(Relaxed) == 8));
        });
    }

    #[test]
    fn loom_finds_no_lost_wake_up_in_lockstep() {
        loom::model(|| {
            let (engine, client) = shared::<[AtomicU32; 2]>();
            let sleeper = thread::spawn(move || {
                let [target, asleep] = &*engine;
                Sleeper(asleep).may_sleep(|| target.load(Relaxed) == 1)
            });
            let [target, asleep] = &*client;
            target.store(1, Release);
            let woken = Sleeper(asleep).must_wake();
            assert!(!sleeper.join().unwrap() || woken);
        });
    }
}
