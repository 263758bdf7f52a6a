//! Notifications. One thread replays the segment's journal cycle by cycle, so it misses no pulse,
//! and hands samples to a bounded queue for each connection.

use std::collections::HashSet;
use std::io::Write;
use std::net::{Shutdown, TcpStream};
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crossbeam::channel::{Receiver, Sender, bounded, unbounded};

use super::target::Target;
use super::wire::{Answer, Code, Header, REQUEST, words};
use hlisim_hli::client::Follower;
use hlisim_hli::{Client, Error};

/// How much may wait for one client. One that lets more pile up is disconnected.
const QUEUE_LIMIT: usize = 16 << 20;

/// Some clients lose a first sample that follows their reply at once.
const FIRST_SAMPLE_DELAY: Duration = Duration::from_millis(10);

/// Following a new range takes a cycle of the engine, so its neighbours are followed along with it.
const BLOCK: usize = 256;

/// From 1601 to 1970, in 100 ns.
const EPOCH: u64 = 116_444_736_000_000_000;

pub struct Subscription {
    pub connection: u64,
    pub handle: u32,
    /// Its addresses are those of the samples.
    pub request: Header,
    pub outlet: Outlet,
    pub target: Target,
    pub on_change: bool,
    /// In cycles, and the cycle of the next look.
    pub period: u64,
    pub due: u64,
    pub last: Vec<u8>,
}

struct Sample {
    request: Header,
    handle: u32,
    stamp: u64,
    data: Vec<u8>,
    not_before: Option<Instant>,
}

impl Sample {
    fn weight(&self) -> usize {
        size_of::<Self>() + self.data.len()
    }
}

struct Line {
    stream: Arc<TcpStream>,
    queued: AtomicUsize,
    /// The subscriptions whose samples are still wanted.
    live: Mutex<HashSet<u32>>,
}

/// The way to one client.
#[derive(Clone)]
pub struct Outlet {
    queue: Sender<Sample>,
    line: Arc<Line>,
    log: fn(&str),
}

impl Outlet {
    pub fn new(stream: Arc<TcpStream>, sending: Arc<Mutex<()>>, log: fn(&str)) -> Self {
        let ((queue, samples), line) =
            (unbounded(), Arc::new(Line { stream, queued: AtomicUsize::new(0), live: Mutex::default() }));
        let writer = line.clone();
        if std::thread::Builder::new()
            .name("ads-out".to_owned())
            .spawn(move || writer.deliver(&samples, &sending))
            .is_err()
        {
            _ = line.stream.shutdown(Shutdown::Both);
        }
        Self { queue, line, log }
    }

    /// No sample of this subscription follows the reply that ends it.
    pub fn retire(&self, handle: u32) {
        self.line.live().remove(&handle);
    }

    fn send(&self, sample: Sample) {
        let before = self.line.queued.load(Ordering::Relaxed);
        if before <= QUEUE_LIMIT {
            self.line.queued.fetch_add(sample.weight(), Ordering::Relaxed);
            _ = self.queue.send(sample);
        } else if before < usize::MAX / 4 {
            self.line.queued.store(usize::MAX / 2, Ordering::Relaxed);
            (self.log)(&format!(
                "a client does not read its notifications, and is disconnected: {} MiB wait for it",
                QUEUE_LIMIT >> 20
            ));
            _ = self.line.stream.shutdown(Shutdown::Both);
        }
    }
}

impl Line {
    fn live(&self) -> std::sync::MutexGuard<'_, HashSet<u32>> {
        self.live.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    fn deliver(&self, samples: &Receiver<Sample>, sending: &Mutex<()>) {
        while let Ok(first) = samples.recv() {
            let mut batch: Vec<Sample> = [first].into_iter().chain(samples.try_iter().take(4096)).collect();
            let (latest, weight) = (
                batch.iter().filter_map(|sample| sample.not_before).max(),
                batch.iter().map(Sample::weight).sum(),
            );
            latest.iter().for_each(|time| std::thread::sleep(time.saturating_duration_since(Instant::now())));
            let (_turn, mut frames) = (sending.lock(), Vec::new());
            let live = self.live();
            batch.retain(|sample| live.contains(&sample.handle));
            drop(live);
            for stamp in batch.chunk_by(|a, b| {
                (a.stamp, a.request.source, a.request.target) == (b.stamp, b.request.source, b.request.target)
            }) {
                let data: Vec<u8> = stamp
                    .iter()
                    .flat_map(|sample| {
                        [words(&[sample.handle, sample.data.len() as u32]), sample.data.clone()]
                    })
                    .flatten()
                    .collect();
                let head = words(&[
                    16 + data.len() as u32,
                    1,
                    stamp[0].stamp as u32,
                    (stamp[0].stamp >> 32) as u32,
                    stamp.len() as u32,
                ]);
                Header { command: 8.into(), ..stamp[0].request }.answer(
                    REQUEST,
                    0,
                    &[head, data].concat(),
                    &mut frames,
                );
            }
            if (&*self.stream).write_all(&frames).is_err() {
                return;
            }
            self.queued.fetch_sub(weight, Ordering::Relaxed);
        }
    }
}

enum Request {
    Add(Box<Subscription>, Sender<Answer<()>>),
    /// A connection, and one of its subscriptions or all.
    Remove(u64, Option<u32>),
}

pub struct Pump(Sender<Request>);

impl Pump {
    pub fn start(client: Client, log: fn(&str)) -> Result<Self, Error> {
        let ((sender, requests), follower) = (unbounded(), Follower::new(&client, &[])?);
        // It ends with the engine, and from then on subscribing fails.
        std::thread::spawn(move || {
            Sampler { client, follower, followed: HashSet::new(), all: Vec::new(), buffer: Vec::new() }
                .run(&requests, log)
        });
        Ok(Self(sender))
    }

    /// Returns once no change can be missed any more.
    pub fn add(&self, subscription: Subscription) -> Answer<()> {
        let (sender, answer) = bounded(1);
        _ = self.0.send(Request::Add(Box::new(subscription), sender));
        answer.recv().unwrap_or(Err(Code::NotReady))
    }

    pub fn remove(&self, connection: u64, handle: Option<u32>) {
        _ = self.0.send(Request::Remove(connection, handle));
    }
}

struct Sampler {
    client: Client,
    follower: Follower,
    followed: HashSet<Range<usize>>,
    all: Vec<Subscription>,
    buffer: Vec<u8>,
}

impl Sampler {
    fn run(mut self, requests: &Receiver<Request>, log: fn(&str)) {
        loop {
            let first = requests.recv_timeout(if self.all.is_empty() {
                Duration::from_secs(3600)
            } else {
                Duration::from_millis(1)
            });
            if let Err(Error::Stopped(_) | Error::Died(_)) =
                self.round(first.into_iter().chain(requests.try_iter()))
            {
                return;
            }
            if let skipped @ 1.. = std::mem::take(&mut self.follower.skipped) {
                log(&format!(
                    "the engine ran too far ahead, and notifications miss the changes of {skipped} cycles"
                ));
            }
        }
    }

    fn round(&mut self, requests: impl Iterator<Item = Request>) -> Result<(), Error> {
        let mut added = Vec::new();
        for request in requests {
            match request {
                Request::Add(subscription, answer) => added.push((subscription, answer)),
                Request::Remove(connection, handle) => self.all.retain(|known| {
                    known.connection != connection || handle.is_some_and(|handle| handle != known.handle)
                }),
            }
        }
        if self.all.is_empty() {
            self.followed.clear();
            self.follower = Follower::new(&self.client, &[])?;
        }
        let layout = self.client.interface.layout;
        let ranges: Vec<_> = added
            .iter()
            .map(|(new, _)| new.target.range(&layout))
            .map(|range| {
                if range.start < layout.globals {
                    range
                } else {
                    range.start / BLOCK * BLOCK..range.end.next_multiple_of(BLOCK).min(layout.log)
                }
            })
            .filter(|range| !self.followed.contains(range))
            .collect();
        Follower::announce(&self.client, &ranges)?;
        let fresh = (!ranges.is_empty()).then(|| self.client.snapshot()).transpose()?;
        self.replay(fresh.as_ref().map_or_else(|| self.client.cycle(), |image| image.cycle()))?;
        fresh.into_iter().for_each(|image| self.follower.restart(image));
        self.followed.extend(ranges);
        for (mut new, answer) in added {
            let (image, stamp) = (self.follower.image(), self.stamp());
            let first = new.target.read_into(image, &mut new.last);
            if first.is_ok() {
                new.due = image.cycle() + new.period;
                new.outlet.line.live().insert(new.handle);
                new.send(stamp, Some(Instant::now() + FIRST_SAMPLE_DELAY));
                self.all.push(*new);
            }
            _ = answer.send(first);
        }
        Ok(())
    }

    fn stamp(&self) -> u64 {
        let (image, header) = (self.follower.image(), self.follower.image().header());
        (EPOCH + header.start_time_ns / 100)
            .wrapping_add(image.cycle().wrapping_mul(u64::from(header.cycle_time_us) * 10))
    }

    /// Visits each cycle up to `limit` in which something changed or a look is due.
    fn replay(&mut self, limit: u64) -> Result<(), Error> {
        let is_timed = |subscription: &Subscription| !subscription.on_change || subscription.period > 1;
        let start = Instant::now();
        while self.follower.image().cycle() < limit || self.follower.has_news(&self.client, limit) {
            // Only the fast clock outruns this. Requests must still get their turn.
            if start.elapsed() > Duration::from_secs(1) {
                return self.follower.skip_to_present(&self.client).map(drop);
            }
            let next = self
                .all
                .iter()
                .filter(|subscription| is_timed(subscription))
                .fold(limit, |next, subscription| next.min(subscription.due));
            let changed = self.follower.advance(&self.client, next)?;
            let (image, stamp) = (self.follower.image(), self.stamp());
            for subscription in self
                .all
                .iter_mut()
                .filter(|known| if is_timed(known) { known.due <= image.cycle() } else { changed })
            {
                subscription.due = image.cycle() + subscription.period;
                self.buffer.resize(subscription.last.len(), 0);
                let is_read = subscription.target.read_into(image, &mut self.buffer).is_ok();
                if is_read && (!subscription.on_change || self.buffer != subscription.last) {
                    subscription.last.clone_from(&self.buffer);
                    subscription.send(stamp, None);
                }
            }
        }
        Ok(())
    }
}

impl Subscription {
    fn send(&self, stamp: u64, not_before: Option<Instant>) {
        self.outlet.send(Sample {
            request: self.request,
            handle: self.handle,
            stamp,
            data: self.last.clone(),
            not_before,
        });
    }
}
