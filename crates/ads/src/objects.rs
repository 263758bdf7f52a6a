//! The CNC objects of ports 551 (GEO) and 553 (COM). Each shows one member of the segment.

use super::wire::{Answer, Code};
use hlisim_hli::UNITS_PER_MM;
use hlisim_hli::segment::command::{AxisCommand, Command, LimitSide};
use hlisim_hli::segment::memory::little_endian;
use hlisim_hli::symbols::{Image, Place, Symbols, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Plain,
    /// A `DINT` shown as REAL64.
    Real,
    /// A `UDINT` shown as UNS16.
    Short,
    /// Needs P-CHAN-00489.
    PcsLimit,
    /// Writing it is the HMI's request on the control unit.
    Request,
    /// Writing it sets the lower (0) or the upper (1) absolute manual limit.
    ManualLimit(i32),
}

pub struct Object {
    pub place: Place,
    pub form: Form,
    channel: usize,
    axis: usize,
}

/// The offset's lower half, the member, and the form.
type Table = &'static [(u32, &'static str, Form)];

const INTERPOLATOR: Table = &[
    (0x01, "{status}.axis_count", Form::Short),
    (0x15, "{channel}.bahn_state.active_feed_r", Form::Real),
    (0x16, "{channel}.bahn_state.command_feed_r", Form::Real),
    (0x21, "{channel}.bahn_state.block_nr_r", Form::Plain),
];

const INTERPOLATOR_AXIS: Table = &[
    (0x19, "{own}.neg_manual_limit", Form::ManualLimit(0)),
    (0x1A, "{own}.pos_manual_limit", Form::ManualLimit(1)),
    (0x1B, "{coord}.man_offset_r", Form::Plain),
    (0x1C, "{coord}.acs_position_r", Form::Plain),
    (0x1D, "{own}.neg_manual_limit", Form::Plain),
    (0x1E, "{own}.pos_manual_limit", Form::Plain),
    (0x96, "{own}.pos_pcs_limit", Form::PcsLimit),
    (0x97, "{own}.neg_pcs_limit", Form::PcsLimit),
    (0x98, "{own}.dist_to_pos_pcs_limit", Form::PcsLimit),
    (0x99, "{own}.dist_to_neg_pcs_limit", Form::PcsLimit),
];

const HLI_DRIVER: Table = &[(0x01, "{channel}.bahn_mc_control.feedhold.enable_w", Form::Plain)];

const CHANNEL: Table = &[
    (0x1, "{channel}.bahn_mc_control.single_block.request_r", Form::Request),
    (0x3, "{channel}.bahn_mc_control.single_block.state_r", Form::Plain),
    (0x9, "{channel}.bahn_mc_control.override_feedrate.request_r", Form::Request),
    (0xA, "{channel}.bahn_mc_control.override_feedrate.request_r", Form::Plain),
    (0xC, "{channel}.bahn_mc_control.override_feedrate.state_r", Form::Plain),
];

const CHANNEL_AXIS: Table = &[
    (0x1, "{coord}.log_achs_nr_r", Form::Plain),
    (0x2, "{coord}.axis_name_r.zeichen", Form::Plain),
    (0x3, "{coord}.axis_type_r", Form::Plain),
    (0x4, "{coord}.dist_to_go_r", Form::Plain),
    (0x5, "{coord}.cmd_position_r", Form::Plain),
    (0x6, "{coord}.act_position_r", Form::Plain),
    (0x7, "{coord}.current_position_r", Form::Plain),
    (0x8, "{coord}.homing_done_r", Form::Plain),
    (0x9, "{coord}.state_r", Form::Plain),
    (0xA, "{coord}.hb_display_r.state", Form::Plain),
    (0xB, "{coord}.hb_display_r.operation_mode", Form::Plain),
    (0xC, "{coord}.hb_display_r.control_element", Form::Plain),
];

const PLATFORM_AXIS: Table = &[
    (0x1, "{axis}.head.axis_type_r", Form::Plain),
    (0x2, "{axis}.lr_state.active_position_acs_r", Form::Plain),
    (0x3, "{axis}.lr_state.current_position_acs_r", Form::Plain),
    (0x4, "{axis}.lr_state.end_position_acs_r", Form::Plain),
    (0x9, "{axis}.lr_state.log_name_r.zeichen", Form::Plain),
    (0xA, "{axis}.lr_state.in_position_r", Form::Plain),
    (0xB, "{axis}.lr_state.homing_done_r", Form::Plain),
    (0xC, "{axis}.lr_state.axis_state_r", Form::Plain),
    (0xF, "{axis}.lr_state.cnc_channel_r", Form::Plain),
];

impl Object {
    /// The group's last byte is the channel and the offset's upper half the axis, both from 1.
    pub fn find(symbols: &Symbols, image: &dyn Image, port: u16, group: u32, offset: u32) -> Answer<Self> {
        let (number, axis_number) = (group as usize & 0xFF, offset as usize >> 16);
        let (own, of_axis): (Table, Table) = match (port, group & !0xFF) {
            (553, 0x12_0200) if number == 0 => (&[], PLATFORM_AXIS),
            _ if !(1..=symbols.layout.shape.channels).contains(&number) => return Err(Code::BadGroup),
            (551, 0x12_1300) => (INTERPOLATOR, INTERPOLATOR_AXIS),
            (551, 0x12_3300) => (HLI_DRIVER, &[]),
            (553, 0x12_0100) => (CHANNEL, CHANNEL_AXIS),
            _ => return Err(Code::BadGroup),
        };
        let (channel, axis) = (number.saturating_sub(1), axis_number.saturating_sub(1));
        let place = |template: &str| {
            let path = template
                .replace("{own}", "{status}.axis[#]")
                .replace("{coord}", "{channel}.bahn_state.coord_r[#]")
                .replace("{axis}", "gpAx[#]^");
            let path = path
                .replace("{status}", &format!("hlisim.channel[{channel}]"))
                .replace("{channel}", &format!("gpCh[{channel}]^"));
            symbols.place(&path.replace('#', &axis.to_string()), 0).map_err(|_| Code::BadOffset)
        };
        let table = if axis_number == 0 { own } else { of_axis };
        let &(_, template, form) =
            table.iter().find(|entry| entry.0 == offset & 0xFFFF).ok_or(Code::BadOffset)?;
        let value = |template| place(template)?.read(image).map_err(|_| Code::BadOffset);
        if number > 0
            && matches!(value("{status}.axis_count")?, Value::Int(count) if axis_number as i128 > count)
        {
            return Err(Code::BadOffset);
        }
        // The engine leaves both limits at 0 unless it is told to compute them.
        if form == Form::PcsLimit
            && [value("{own}.pos_pcs_limit")?, value("{own}.neg_pcs_limit")?]
                .iter()
                .all(|limit| *limit == Value::Real(0.0))
        {
            return Err(Code::WrongState);
        }
        Ok(Self { place: place(template)?, form, channel, axis })
    }

    pub fn size(&self) -> usize {
        match self.form {
            Form::Real => 8,
            Form::Short => 2,
            _ => self.place.ty.size,
        }
    }

    pub fn read_into(&self, image: &dyn Image, out: &mut [u8]) {
        let offset = self.place.fixed_offset().expect("an object lies at a fixed place");
        match self.form {
            Form::Real => {
                out.copy_from_slice(&f64::from(image.number(offset, 4) as i32).to_le_bytes()[..out.len()])
            }
            _ => image.copy_to(offset, out),
        }
    }

    /// The order that writing `data` gives.
    pub fn command(&self, data: &[u8]) -> Answer<Command<'static>> {
        let number = little_endian(data) as u32;
        let command = match self.form {
            Form::Request => Command::Request {
                offset: self.place.fixed_offset().unwrap_or(0),
                value: if data.len() == 1 { number.min(1) } else { number }.into(),
            },
            Form::ManualLimit(side) => {
                let side = if side == 0 { LimitSide::Negative } else { LimitSide::Positive };
                let position = f64::from(number.cast_signed()) / UNITS_PER_MM;
                let command = AxisCommand::ManualLimit { side, position };
                Command::Axis { channel: self.channel, slot: self.axis, command }
            }
            _ => return Err(Code::NotAllowed),
        };
        if data.len() != self.size() {
            return Err(Code::WrongSize);
        }
        Ok(command)
    }
}
