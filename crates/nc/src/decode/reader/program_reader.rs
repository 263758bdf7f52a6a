//! Hands out the text of each block in the order in which the blocks run, and knows whether that
//! text is in a block comment or between `#VAR` and `#ENDVAR`.

use std::borrow::Cow;
use std::sync::Arc;

use super::call_stack::CallStack;
use super::lines::BlockText;
use crate::config::ChannelConfig;
use crate::decode::block::parser::BlockSyntax;
use crate::decode::text::cursor::Cursor;
use crate::decode::text::origin::Origin;
use crate::decode::text::prefix::{CommentBoundary, comment_boundary, skip_prefix};
use crate::decode::text::source::{BLOCK_LIMIT, ProgramSource};
use crate::message::{NcResult, refuse};

/// The decoder's position in the running programs.
pub struct ProgramReader {
    calls: CallStack,
    /// Between `#COMMENT BEGIN` and `#COMMENT END`.
    in_comment: bool,
    syntax: BlockSyntax,
}

impl ProgramReader {
    pub fn new(config: Arc<ChannelConfig>) -> Self {
        Self { calls: CallStack::new(config), in_comment: false, syntax: BlockSyntax::Words }
    }

    /// Leaves all programs, and whatever was open in them.
    pub fn close(&mut self) {
        self.calls.clear();
        self.in_comment = false;
        self.syntax = BlockSyntax::Words;
    }

    #[inline]
    pub fn calls(&self) -> &CallStack {
        &self.calls
    }

    #[inline]
    pub fn calls_mut(&mut self) -> &mut CallStack {
        &mut self.calls
    }

    /// How the next block is to be parsed.
    #[inline]
    pub fn syntax(&self) -> BlockSyntax {
        self.syntax
    }

    /// `#VAR` or `#ENDVAR`.
    pub fn set_syntax(&mut self, syntax: BlockSyntax) {
        self.syntax = syntax;
    }

    #[inline]
    pub fn is_in_comment(&self) -> bool {
        self.in_comment
    }

    /// `#COMMENT BEGIN`.
    pub fn begin_comment(&mut self) {
        self.in_comment = true;
    }

    /// Passes a line of a block comment, which may be the one that ends it.
    pub fn pass_comment_line(&mut self, mut line: Cursor<'_>) -> NcResult {
        if comment_boundary(line) != Some(CommentBoundary::End) {
            return Ok(());
        }
        self.in_comment = false;

        skip_prefix(&mut line);
        if line.eat(b'#') && line.eat_words("COMMENT END") && !line.is_done() {
            refuse!(WORDS_AFTER_COMMENT_END, "#COMMENT END must end its block, and {} follows", line.found());
        }
        Ok(())
    }

    /// The text of the next block, to which `origin` is pointed. The block stays the next until
    /// [`Self::advance`], because the decoder may have to wait for the machine before it can run it.
    ///
    /// `source` is that of the current program level.
    #[inline]
    pub fn peek_block<'a>(
        &self,
        source: &'a Arc<ProgramSource>,
        origin: &mut Origin,
    ) -> NcResult<BlockText<'a>> {
        let level = self.calls.current();
        let start = level.lines.next();

        // Each level has a name of its own, so this finds a change of level without the cost of
        // counting references in every block.
        if !Arc::ptr_eq(&origin.program, &level.name) {
            origin.source = source.clone();
            origin.program = level.name.clone();
        }
        origin.line = start;
        origin.block_number = None;

        let block = if self.in_comment {
            let (line, next) = source.line_at(start);
            BlockText { text: Cow::Borrowed(line), next }
        } else {
            level.lines.next_block(source)
        };

        if block.text.len() > BLOCK_LIMIT {
            refuse!(OWN_LIMIT, "the block is longer than the limit of {BLOCK_LIMIT} characters");
        }
        Ok(block)
    }

    /// Steps over the block that [`Self::peek_block`] gave, and counts its lines in `origin`.
    #[inline]
    pub fn advance(&mut self, block: &BlockText<'_>, origin: &mut Origin) {
        self.calls.current_mut().lines.go_to(block.next);
        origin.lines_read += u64::from(block.next.number - origin.line.number);
    }
}
