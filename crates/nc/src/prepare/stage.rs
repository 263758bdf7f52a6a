//! What the stages of preparation have in common, and how they are joined into one [`Sink`].
//!
//! The stages are joined by generics and not by `dyn`, so that a plain block, which none of them
//! changes, passes through all of them without a call or a copy.

use crate::decode::{Action, Move, Origin, Sink};

/// The most blocks that may wait behind a move whose end depends on the next move. Without a limit,
/// an endless loop that moves nothing would fill the memory.
pub(super) const BACKLOG_LIMIT: usize = 10_000;

/// A stage takes moves and actions in program order, and hands them on to `next` in that order.
/// It may hold them back, change moves and insert new ones.
pub(super) trait Stage {
    /// Takes a move that comes from the block `origin`.
    fn motion(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink);

    /// Takes anything else that the block `origin` does.
    fn action(&mut self, action: Action, origin: &Origin, next: &mut impl Sink);

    /// Whether an error has ended the program, so that decoding should stop.
    fn has_failed(&self) -> bool {
        false
    }
}

/// A stage with all that follows it. To whatever comes before, that is a sink.
pub(super) struct StagedSink<'a, S, N> {
    pub stage: &'a mut S,
    pub next: N,
}

impl<S: Stage, N: Sink> Sink for StagedSink<'_, S, N> {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin) {
        self.stage.motion(motion, origin, &mut self.next);
    }

    fn action(&mut self, action: Action, origin: &Origin) {
        self.stage.action(action, origin, &mut self.next);
    }

    #[inline]
    fn wants_more(&self) -> bool {
        !self.stage.has_failed() && self.next.wants_more()
    }
}

/// Lets the last stage use a sink that stays with the caller.
impl<S: Sink> Sink for &mut S {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin) {
        S::motion(self, motion, origin);
    }

    #[inline]
    fn action(&mut self, action: Action, origin: &Origin) {
        S::action(self, action, origin);
    }

    #[inline]
    fn wants_more(&self) -> bool {
        S::wants_more(self)
    }
}
