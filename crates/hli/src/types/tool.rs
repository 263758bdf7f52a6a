//! The data of a tool, as a channel's `tool_data` holds it. The members named `res` and a number are
//! reserved.

use super::elementary::{BOOL, BYTE, DINT, LREAL, SINT, UDINT, UINT, USINT};
use super::macros::structures;

structures! {
    /// The data of a channel's tool.
    HLI_TDP_TOOL, 1992 bytes {
        id: HLI_TDP_TOOL_ID,
        desc: HLI_TDP_TOOL_DESC,
        ax_offset_org: HLI_TDP_TOOL_AX_OFFSET_ORG,
    }

    /// A tool's number, with those of its sister tool and its variant.
    HLI_TDP_TOOL_ID, 16 bytes {
        basic: DINT,
        sister: DINT,
        variant: DINT,
        sister_valid: BOOL,
        variant_valid: BOOL,
        res1: BOOL,
        res2: BOOL,
    }

    /// A tool's dimensions, offsets, limits and free parameters.
    HLI_TDP_TOOL_DESC, 1848 bytes {
        length: DINT,
        radius: DINT,
        ax_offset: DINT[32],
        head_offset: DINT[70],
        radius_inv: DINT,
        dimension: UINT,
        tool_type: UINT,
        cutter_radius_ori_ident: UINT,
        kin_id: UINT,
        geometry: DINT,
        corner_rad: DINT,
        kin_name: BYTE[16],
        res5: DINT,
        res6: DINT,
        res7: DINT,
        res8: DINT,
        res9: DINT,
        res10: DINT,
        log_ax_nr_spdl: UINT,
        tool_fixed: BOOL,
        valid: BOOL,
        res11: SINT,
        res12: SINT,
        res13: SINT,
        res14: SINT,
        fill_up_1: UDINT,
        add_info: UDINT[2],
        param: LREAL[152],
        vb_min: LREAL,
        vb_max: LREAL,
        a_max: LREAL,
        vb_max_inv_bit_4_byte_1: UDINT,
        vb_max_inv_bit_4_byte_2: UDINT,
        disc_type: UDINT,
        fill_up_2: UDINT,
        wear_const: LREAL,
        ext_discret_limit: LREAL,
        disc_min_radius: LREAL,
        disc_min_width: LREAL,
        disc_tilt_angle: LREAL,
        gear_ratio_num: DINT,
        gear_ratio_denom: DINT,
        gear_inv_direction: BOOL,
        gear_inv_direction_no_stop: BOOL,
        additional_settings: USINT,
        res16: SINT,
        res17: DINT,
        res18: DINT,
        res19: DINT,
        res20: DINT,
        res21: DINT,
        res22: DINT,
        res23: DINT,
        res24: DINT,
        res25: DINT,
        res26: DINT,
        fill_up_3: UDINT,
    }

    /// A tool's original offset in each axis.
    HLI_TDP_TOOL_AX_OFFSET_ORG, 128 bytes {
        ax_offset: DINT[32],
    }
}
