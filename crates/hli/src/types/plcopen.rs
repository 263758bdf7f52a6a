//! The queues through which PLCopen function blocks send jobs to a channel, an axis or the platform.
//!
//! The vendor's `group` is a channel. hlisim does not serve these queues; they are here for the layout.

use super::aliases::{
    HLI_ANONYM_AXIS_REQUEST, HLI_ANONYM_AXIS_RESPONSE, HLI_ANONYM_GRP_REQUEST, HLI_ANONYM_GRP_RESPONSE,
    HLI_ANONYM_PF_REQUEST, HLI_ANONYM_PF_RESPONSE,
};
use super::elementary::{DINT, UDINT, UINT};
use super::macros::structures;

structures! {
    /// The PLCopen queues of a channel.
    HLI_PLCOPEN_GROUP_IFC, 15056 bytes {
        group_state: DINT,
        next_job_id: UDINT,
        request: HLI_PLCOPEN_GROUP_REQUEST_FIFO,
        high_prior: HLI_PLCOPEN_GROUP_HIGH_PRIOR_FIFO,
        response: HLI_PLCOPEN_GROUP_RESPONSE_FIFO,
    }

    /// A channel's PLCopen queue of requests.
    HLI_PLCOPEN_GROUP_REQUEST_FIFO, 10264 bytes {
        head: HLI_FIFO_HEAD,
        request: HLI_PLCOPEN_GROUP_REQUEST[10],
    }

    /// The counters and indices of one queue.
    HLI_FIFO_HEAD, 24 bytes {
        wr_cntr: UINT,
        res2: UINT,
        rd_cntr: UINT,
        res4: UINT,
        wr_idx: UINT,
        res6: UINT,
        rd_idx: UINT,
        res8: UINT,
        rec_cnt: UINT,
        rec_len: UINT,
        fill_up_1: DINT,
    }

    /// One PLCopen request to a channel.
    HLI_PLCOPEN_GROUP_REQUEST, 1024 bytes {
        anonym_data: HLI_ANONYM_GRP_REQUEST,
    }

    /// A channel's PLCopen queue of requests with high priority.
    HLI_PLCOPEN_GROUP_HIGH_PRIOR_FIFO, 4120 bytes {
        head: HLI_FIFO_HEAD,
        request: HLI_PLCOPEN_GROUP_REQUEST[4],
    }

    /// A channel's PLCopen queue of responses.
    HLI_PLCOPEN_GROUP_RESPONSE_FIFO, 664 bytes {
        head: HLI_FIFO_HEAD,
        response: HLI_PLCOPEN_GROUP_RESPONSE[10],
    }

    /// One PLCopen response of a channel.
    HLI_PLCOPEN_GROUP_RESPONSE, 64 bytes {
        anonym_response: HLI_ANONYM_GRP_RESPONSE,
    }

    /// The PLCopen queues of an axis.
    HLI_PLCOPEN_AXIS_IFC, 2512 bytes {
        axis_state: DINT,
        next_job_id: UDINT,
        request: HLI_PLCOPEN_AXIS_REQUEST_FIFO,
        high_prior: HLI_PLCOPEN_AXIS_HIGH_PRIOR_FIFO,
        response: HLI_PLCOPEN_AXIS_RESPONSE_FIFO,
    }

    /// An axis's PLCopen queue of requests.
    HLI_PLCOPEN_AXIS_REQUEST_FIFO, 1304 bytes {
        head: HLI_FIFO_HEAD,
        request: HLI_PLCOPEN_AXIS_REQUEST[10],
    }

    /// One PLCopen request to an axis.
    HLI_PLCOPEN_AXIS_REQUEST, 128 bytes {
        anonym_data: HLI_ANONYM_AXIS_REQUEST,
    }

    /// An axis's PLCopen queue of requests with high priority.
    HLI_PLCOPEN_AXIS_HIGH_PRIOR_FIFO, 536 bytes {
        head: HLI_FIFO_HEAD,
        request: HLI_PLCOPEN_AXIS_REQUEST[4],
    }

    /// An axis's PLCopen queue of responses.
    HLI_PLCOPEN_AXIS_RESPONSE_FIFO, 664 bytes {
        head: HLI_FIFO_HEAD,
        response: HLI_PLCOPEN_AXIS_RESPONSE[10],
    }

    /// One PLCopen response of an axis.
    HLI_PLCOPEN_AXIS_RESPONSE, 64 bytes {
        anonym_response: HLI_ANONYM_AXIS_RESPONSE,
    }

    /// The PLCopen queues of the platform.
    HLI_PLCOPEN_PF_IFC, 568 bytes {
        platform_state: DINT,
        next_job_id: UDINT,
        request: HLI_PLCOPEN_PF_REQUEST_FIFO,
        response: HLI_PLCOPEN_PF_RESPONSE_FIFO,
    }

    /// The platform's PLCopen queue of requests.
    HLI_PLCOPEN_PF_REQUEST_FIFO, 280 bytes {
        head: HLI_FIFO_HEAD,
        request: HLI_PLCOPEN_PF_REQUEST[2],
    }

    /// One PLCopen request to the platform.
    HLI_PLCOPEN_PF_REQUEST, 128 bytes {
        anonym_data: HLI_ANONYM_PF_REQUEST,
    }

    /// The platform's PLCopen queue of responses.
    HLI_PLCOPEN_PF_RESPONSE_FIFO, 280 bytes {
        head: HLI_FIFO_HEAD,
        response: HLI_PLCOPEN_PF_RESPONSE[2],
    }

    /// One PLCopen response of the platform.
    HLI_PLCOPEN_PF_RESPONSE, 128 bytes {
        anonym_response: HLI_ANONYM_PF_RESPONSE,
    }
}
