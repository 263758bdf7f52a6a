//! Decoding and preparation for one channel, behind bounded queues.
//!
//! The feeder allocates, reads files and may loop for ever, so the real-time clock gives it a
//! thread of its own. Entries that the cycle is done with come back here to be freed.

use std::collections::VecDeque;
use std::sync::Arc;

use arrayvec::ArrayString;
use crossbeam::queue::ArrayQueue;

use crate::motion::{Entry, Item, LOOK_AHEAD, PathDynamics};
use hlisim_hli::constants::*;
use hlisim_hli::segment::Interface;
use hlisim_nc::config::ChannelConfig;
use hlisim_nc::decode::{Action, AxisMask, Feedback, Library, Move, Origin, Progress, Sink, Source};
use hlisim_nc::kinematics::Tooling;
use hlisim_nc::message::message;
use hlisim_nc::monitor::Areas;
use hlisim_nc::prepare::Preparer;

/// The most entries that are out at a time.
const IN_FLIGHT: usize = LOOK_AHEAD + 16;

/// A mode command's 299 characters of Windows-1252, as UTF-8.
pub type Parameter = ArrayString<900>;

#[expect(clippy::large_enum_variant, reason = "the cycle sends these, and may not allocate")]
pub enum Request {
    Start { epoch: u64, mode: u32, parameter: Parameter, feedback: Feedback },
    Resume(Feedback),
    Abort { reset: bool },
}

/// The queues between a channel's cycle and its feeder.
pub struct Link {
    pub requests: ArrayQueue<Request>,
    pub ready: ArrayQueue<Box<Entry>>,
    /// It has room for all that are out.
    spent: ArrayQueue<Box<Entry>>,
}

impl Link {
    pub fn new() -> Self {
        Self {
            requests: ArrayQueue::new(8),
            ready: ArrayQueue::new(IN_FLIGHT),
            spent: ArrayQueue::new(IN_FLIGHT),
        }
    }

    /// Whether a mode command and a resume would fit.
    pub fn takes_requests(&self) -> bool {
        self.requests.len() + 4 <= self.requests.capacity()
    }

    pub fn ask(&self, request: Request) {
        let sent = self.requests.push(request).is_ok();
        debug_assert!(sent, "commands wait until there is room");
    }

    pub fn retire(&self, entry: Box<Entry>) {
        let sent = self.spent.push(entry).is_ok();
        debug_assert!(sent, "there is room for all that are out");
    }
}

/// Turns what preparation gives into entries.
struct Packer {
    config: Arc<ChannelConfig>,
    backlog: VecDeque<Box<Entry>>,
    in_flight: usize,
    epoch: u64,
    tooling: Tooling,
    shared: AxisMask,
}

impl Sink for Packer {
    fn motion(&mut self, motion: &Move, origin: &Origin) {
        let pace = PathDynamics::of(motion, &self.config, &self.tooling, self.shared);
        self.backlog.push_back(Box::new(Entry::new(
            Item::Move(motion.clone(), pace),
            origin.clone(),
            self.epoch,
        )));
    }

    fn action(&mut self, action: Action, origin: &Origin) {
        match &action {
            Action::View(view) => self.tooling = view.tooling,
            Action::Superimpose(axes) => self.shared = *axes,
            _ => {}
        }
        self.backlog.push_back(Box::new(Entry::new(Item::Action(action), origin.clone(), self.epoch)));
    }

    fn wants_more(&self) -> bool {
        self.in_flight + self.backlog.len() < IN_FLIGHT
    }
}

pub struct Feeder {
    link: Arc<Link>,
    library: Arc<Library>,
    preparer: Preparer,
    packer: Packer,
    /// The areas as the cycle has them. Preparation runs ahead, and each job starts from these.
    committed: Areas,
}

impl Feeder {
    pub fn new(
        config: &Arc<ChannelConfig>,
        interface: &Arc<Interface>,
        link: Arc<Link>,
        library: Arc<Library>,
    ) -> Self {
        let tooling = Tooling::none(config.axes.len());
        let packer = Packer {
            config: config.clone(),
            backlog: VecDeque::new(),
            in_flight: 0,
            epoch: 0,
            tooling,
            shared: 0,
        };
        Self {
            link,
            library,
            preparer: Preparer::new(config.clone(), interface.clone()),
            packer,
            committed: Areas::default(),
        }
    }

    /// Serves the cycle, and decodes about `budget` lines. Returns whether it could go on at once.
    #[inline]
    pub fn pump(&mut self, budget: u64) -> bool {
        while !self.link.requests.is_empty() {
            // The cycle retires a job's entries before it asks for the next.
            let Some(request) = self.link.requests.pop() else { break };
            self.reclaim();
            self.serve(request);
        }
        self.reclaim();
        let busy =
            |feeder: &Self| feeder.preparer.progress() == Progress::Running && feeder.packer.wants_more();
        if busy(self) {
            self.preparer.run(&mut self.packer, budget);
        }
        while self.packer.in_flight < IN_FLIGHT
            && let Some(entry) = self.packer.backlog.pop_front()
        {
            self.packer.in_flight += usize::from(self.link.ready.push(entry).is_ok());
        }
        busy(self)
    }

    #[inline]
    fn reclaim(&mut self) {
        while !self.link.spent.is_empty()
            && let Some(entry) = self.link.spent.pop()
        {
            self.packer.in_flight -= 1;
            if let (Item::Action(Action::Area(command)), true) = (&entry.item, entry.executed) {
                self.committed.apply(command, self.packer.config.axes.len());
            }
        }
    }

    fn serve(&mut self, request: Request) {
        match request {
            Request::Resume(feedback) => self.preparer.resume(&feedback),
            Request::Abort { reset } => {
                self.preparer.decoder.abort(reset);
                self.packer.backlog.clear();
                if reset {
                    self.committed.deactivate_all();
                }
            }
            Request::Start { epoch, mode, parameter, feedback } => {
                (self.packer.epoch, self.packer.shared) = (epoch, 0);
                self.preparer.areas().clone_from(&self.committed);
                match self.source(mode, parameter.trim()) {
                    Ok(source) => self.preparer.start(source, &feedback, &mut self.packer),
                    Err(cause) => {
                        let origin = Origin::top_of(Arc::new(Source::manual_block("")));
                        self.packer.action(Action::report(message!(PROGRAM_NOT_FOUND, "{cause}")), &origin);
                    }
                }
            }
        }
    }

    fn source(&self, mode: u32, parameter: &str) -> Result<Arc<Source>, String> {
        let open = |name| self.library.open(name, &self.packer.config.main_folders);
        match (mode, parameter) {
            (HLI_IMCM_AUTOMATIC_MODE, "") => Err("the mode command names no program".to_owned()),
            (HLI_IMCM_AUTOMATIC_MODE, name) => open(name),
            (HLI_IMCM_REFERENCE_MODE, "") => open("rpf.nc"),
            (HLI_IMCM_MANUAL_MODE, "") => Ok(Arc::new(Source::manual_block("G200"))),
            (_, text) => Ok(Arc::new(Source::manual_block(text))),
        }
    }
}
