//! How late the real-time cycles start, and how long they work.

use hlisim_hli::At;
use hlisim_hli::types::own::HLISIM_HEADER;

/// Lateness is counted in steps of 1 µs up to this; anything later counts as the last step.
const STEPS: usize = 4096;

/// How many cycles pass between two updates of the percentiles.
const PERIOD: u64 = 128;

pub struct Statistics {
    histogram: Vec<u64>,
    cycles: u64,
    overruns: u64,
    latest: u64,
    work: u64,
    longest: u64,
}

impl Statistics {
    pub fn new() -> Self {
        Self { histogram: vec![0; STEPS], cycles: 0, overruns: 0, latest: 0, work: 0, longest: 0 }
    }

    /// Times are in ns. A cycle overruns if it ends after the next one should have started.
    pub fn record(&mut self, header: At<'_, HLISIM_HEADER>, lateness: u64, work: u64, overran: bool) {
        self.histogram[((lateness / 1000) as usize).min(STEPS - 1)] += 1;
        (self.cycles, self.overruns, self.work) =
            (self.cycles + 1, self.overruns + u64::from(overran), self.work + work);
        (self.latest, self.longest) = (self.latest.max(lateness), self.longest.max(work));
        header.overruns().set(self.overruns);
        if self.cycles % PERIOD == 1 {
            header.lateness_p50_ns().set(self.percentile(50));
            header.lateness_p99_ns().set(self.percentile(99));
            header.lateness_max_ns().set(self.latest);
            header.work_mean_ns().set(self.work / self.cycles);
            header.work_max_ns().set(self.longest);
        }
    }

    fn percentile(&self, percent: u64) -> u64 {
        let mut seen = 0;
        let reached = |count: &u64| {
            seen += count;
            seen * 100 >= self.cycles * percent
        };
        // Beyond the histogram only the maximum is known, and that is an upper bound.
        self.histogram[..STEPS - 1].iter().position(reached).map_or(self.latest, |step| 1000 * step as u64)
    }
}
