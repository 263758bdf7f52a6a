//! How late the real-time clock's cycles start, and how long they work. The figures go into the
//! segment's header, where clients read them.

use hlisim_hli::At;
use hlisim_hli::types::own::HLISIM_HEADER;

/// The width of a bucket in the histogram of lateness: 1 µs.
const BUCKET_WIDTH_NS: u64 = 1000;

/// The histogram covers about 4 ms. Its last bucket also takes all that is later.
const BUCKET_COUNT: usize = 4096;

/// The figures are published once in this many cycles, since a percentile walks the histogram.
const CYCLES_PER_UPDATE: u64 = 128;

/// The timing of one cycle.
#[derive(Clone, Copy)]
pub(super) struct CycleTiming {
    /// How long after its deadline the cycle started.
    pub lateness_ns: u64,
    /// How long the cycle took.
    pub work_ns: u64,
    /// Whether it ended after the next cycle should have started.
    pub overran: bool,
}

/// The timing of all cycles so far. Recording one allocates nothing.
pub(super) struct CycleStatistics {
    /// The number of cycles in each bucket of lateness.
    lateness_histogram: Vec<u64>,
    cycles: u64,
    overruns: u64,
    max_lateness_ns: u64,
    total_work_ns: u64,
    max_work_ns: u64,
}

impl CycleStatistics {
    pub fn new() -> Self {
        Self {
            lateness_histogram: vec![0; BUCKET_COUNT],
            cycles: 0,
            overruns: 0,
            max_lateness_ns: 0,
            total_work_ns: 0,
            max_work_ns: 0,
        }
    }

    /// Counts one more cycle.
    pub fn record(&mut self, timing: CycleTiming) {
        self.cycles += 1;
        if timing.overran {
            self.overruns += 1;
        }

        let bucket = (timing.lateness_ns / BUCKET_WIDTH_NS) as usize;
        self.lateness_histogram[bucket.min(BUCKET_COUNT - 1)] += 1;
        self.max_lateness_ns = self.max_lateness_ns.max(timing.lateness_ns);

        self.total_work_ns += timing.work_ns;
        self.max_work_ns = self.max_work_ns.max(timing.work_ns);
    }

    /// Shows the overruns after each cycle, and the other figures after the first cycle and then
    /// every [`CYCLES_PER_UPDATE`].
    pub fn publish(&self, header: At<'_, HLISIM_HEADER>) {
        header.overruns().set(self.overruns);

        if self.cycles % CYCLES_PER_UPDATE == 1 {
            header.lateness_p50_ns().set(self.lateness_percentile_ns(50));
            header.lateness_p99_ns().set(self.lateness_percentile_ns(99));
            header.lateness_max_ns().set(self.max_lateness_ns);
            header.work_mean_ns().set(self.total_work_ns / self.cycles);
            header.work_max_ns().set(self.max_work_ns);
        }
    }

    /// The lateness that `percent` of the cycles did not exceed, rounded down to its bucket.
    fn lateness_percentile_ns(&self, percent: u64) -> u64 {
        let mut cycles_so_far = 0;
        for (bucket, count) in self.lateness_histogram[..BUCKET_COUNT - 1].iter().enumerate() {
            cycles_so_far += count;
            if cycles_so_far * 100 >= self.cycles * percent {
                return BUCKET_WIDTH_NS * bucket as u64;
            }
        }

        // Of the last bucket only the maximum is known, and that is an upper bound.
        self.max_lateness_ns
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The statistics of cycles that start this late.
    fn with_lateness(all_lateness_ns: impl IntoIterator<Item = u64>) -> CycleStatistics {
        let mut statistics = CycleStatistics::new();
        for lateness_ns in all_lateness_ns {
            statistics.record(CycleTiming { lateness_ns, work_ns: 0, overran: false });
        }
        statistics
    }

    #[test]
    fn percentiles_are_rounded_down_to_microseconds() {
        // 1.5 µs, 2.5 µs, and so on up to 100.5 µs
        let statistics = with_lateness((1..=100).map(|microseconds| 1000 * microseconds + 500));

        assert_eq!(statistics.lateness_percentile_ns(50), 50_000);
        assert_eq!(statistics.lateness_percentile_ns(99), 99_000);
        assert_eq!(statistics.max_lateness_ns, 100_500);
    }

    #[test]
    fn a_percentile_beyond_the_histogram_is_the_maximum() {
        let statistics = with_lateness([2000, 3000, 5_000_000, 9_000_000]);

        assert_eq!(statistics.lateness_percentile_ns(50), 3000);
        assert_eq!(statistics.lateness_percentile_ns(75), 9_000_000);
    }

    #[test]
    fn work_and_overruns_add_up() {
        let mut statistics = CycleStatistics::new();
        statistics.record(CycleTiming { lateness_ns: 0, work_ns: 700, overran: true });
        statistics.record(CycleTiming { lateness_ns: 0, work_ns: 300, overran: false });

        assert_eq!(statistics.overruns, 1);
        assert_eq!(statistics.total_work_ns, 1000);
        assert_eq!(statistics.max_work_ns, 700);
    }
}
