//! A block of words, such as `N10 G01 X5 F100 M8`: parsing it into data, and what its G, M, H and T
//! words mean. `interpreter::blocks` runs it.

pub mod axis_list;
pub mod axis_word;
pub mod block_exit;
pub mod block_start;
pub mod call_word;
pub mod g_functions;
pub mod g_groups;
pub mod g_word;
pub mod m_functions;
pub mod modal_block;
pub mod mode_changes;
pub mod parser;
pub mod return_jump;
pub mod spindle_word;
pub mod techno;
pub mod techno_word;
pub mod unmodelled_words;
pub mod words;
