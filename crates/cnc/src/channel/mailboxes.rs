//! The two mailboxes in which the PLC sends messages to the CNC: texts and errors of its own.
//!
//! The HLI manual (12.1.2, 14.1) only has the CNC take them and clear the semaphore. The controller
//! passes them on to whoever listens, and hlisim puts them into its log. Neither stops anything.

use hlisim_hli::At;
use hlisim_hli::cycle::Context;
use hlisim_hli::types::{LC_ERROR, MC_CONTROL_MSG_UNIT};
use hlisim_nc::message::Severity;

/// Takes what waits in the mailboxes of `gpCh[index]^`. The caller has checked that the PLC is present.
#[inline]
pub fn take_plc_messages(context: &mut Context<'_>, index: usize) {
    let hli = context.interface.channel(index);
    let channel_number = index + 1;

    let text_unit = hli.msg_mc_control();
    if text_unit.command_semaphor_rw().get() && text_unit.enable_w().get() {
        take_text(context, channel_number, text_unit);
    }
    if hli.lc_error().semaphor_rw().get() {
        take_error(context, channel_number, hli.lc_error());
    }
}

#[cold]
fn take_text(context: &mut Context<'_>, channel_number: usize, unit: At<'_, MC_CONTROL_MSG_UNIT>) {
    let text = unit.command_w().read().inhalt;
    unit.command_semaphor_rw().set(false);

    context.log(channel_number, 0, Severity::Notice, format_args!("the PLC sends the text: {text}"));
}

/// It is logged as a notice, because the ID is the PLC's own and the channel is not in error.
#[cold]
fn take_error(context: &mut Context<'_>, channel_number: usize, unit: At<'_, LC_ERROR>) {
    let error_id = unit.satz_r().kopf().error_id().get();
    unit.semaphor_rw().set(false);

    context.log(channel_number, 0, Severity::Notice, format_args!("the PLC reports its error {error_id}"));
}
