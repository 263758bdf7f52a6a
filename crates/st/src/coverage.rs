//! Line coverage, as lcov.

use std::collections::BTreeMap;

use super::Program;

/// Sums all runs of all programs. A line counts as often as the statement on it that ran most.
pub fn lcov<'a>(programs: impl IntoIterator<Item = &'a Program>) -> String {
    let mut files: BTreeMap<&str, BTreeMap<usize, u64>> = BTreeMap::new();
    for program in programs {
        let (counts, mut lines) =
            (program.counts.lock().unwrap_or_else(std::sync::PoisonError::into_inner), BTreeMap::new());
        for (index, &position) in program.counted.iter().enumerate() {
            let at = program.sources.locate(position);
            let most = lines.entry((at.file, at.line)).or_insert(0);
            *most = counts.get(index).map_or(*most, |&count| count.max(*most));
        }
        lines.into_iter().for_each(|((file, line), count)| {
            *files.entry(file).or_default().entry(line).or_default() += count
        });
    }
    let record = |(file, lines): (&str, BTreeMap<usize, u64>)| {
        let data: String = lines.iter().map(|(line, count)| format!("DA:{line},{count}\n")).collect();
        let hit = lines.values().filter(|&&count| count > 0).count();
        format!(
            "TN:\nSF:{}\n{data}LF:{}\nLH:{hit}\nend_of_record\n",
            file.replace(['\n', '\r'], " "),
            lines.len()
        )
    };
    files.into_iter().map(record).collect()
}
