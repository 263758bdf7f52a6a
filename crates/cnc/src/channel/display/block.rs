//! The block at which the program stands: its number, its file and its text.

use std::sync::Arc;

use hlisim_hli::At;
use hlisim_hli::types::STATE_BAHN;
use hlisim_hli::types::own::HLISIM_CHANNEL;
use hlisim_nc::decode::Action;

use crate::motion::{BlockContent, QueuedBlock};

/// Tells one pass through a line from all others, even in a loop.
#[derive(Clone, Copy, Debug)]
struct BlockIdentity {
    /// The number of its job.
    job_number: u64,
    /// How many lines the job had read by then.
    line_count: u64,
    /// The address of its source. That tells files apart only within a job, because a later job's
    /// source can get the address of one that has been freed.
    source_address: usize,
}

/// Which block the segment shows. Texts are slow to write, so they are written only when it changes.
#[derive(Debug, Default)]
pub struct BlockDisplay {
    shown: Option<BlockIdentity>,
    block_number: i32,
}

impl BlockDisplay {
    /// The N word of the block that is shown, or 0.
    #[inline]
    pub fn block_number(&self) -> i32 {
        self.block_number
    }

    /// Has the block written again, in case another process has overwritten it.
    pub fn republish(&mut self) {
        self.shown = None;
    }

    /// Shows the NC block that `block` comes from, unless it is shown already.
    #[inline]
    pub fn publish(
        &mut self,
        block: &QueuedBlock,
        path_state: At<'_, STATE_BAHN>,
        status: At<'_, HLISIM_CHANNEL>,
    ) {
        let origin = &block.origin;
        let shown_of_job = self.shown.filter(|shown| shown.job_number == block.job_number);
        if shown_of_job.is_some_and(|shown| shown.line_count == origin.lines_read) {
            return;
        }

        status.line().set(origin.line.number);
        status.line_text().set_text(origin.line_text().trim());

        // A block that is refused never reaches the interpolator, which is what the PLC is shown.
        if matches!(block.content, BlockContent::Action(Action::Report(_))) {
            return;
        }

        let source_address = Arc::as_ptr(&origin.source).addr();
        if shown_of_job.is_none_or(|shown| shown.source_address != source_address) {
            path_state.file_name_r().zeichen().set_text(origin.source.file_name());
        }

        self.shown = Some(BlockIdentity {
            job_number: block.job_number,
            line_count: origin.lines_read,
            source_address,
        });
        self.block_number = origin.block_number.unwrap_or(0) as i32;

        path_state.block_nr_r().set(self.block_number);
        path_state.block_count_r().set(origin.lines_read as u32);
        path_state.active_fileoffset_r().set(origin.file_offset() as i32);
    }
}
