//! The PLCopen job queues of channel, axis and platform.

use super::*;

structure!(HLI_PLCOPEN_GROUP_IFC, 15056 {
    group_state: DINT,
    next_job_id: UDINT,
    request: HLI_PLCOPEN_GROUP_REQUEST_FIFO,
    high_prior: HLI_PLCOPEN_GROUP_HIGH_PRIOR_FIFO,
    response: HLI_PLCOPEN_GROUP_RESPONSE_FIFO,
});

structure!(HLI_PLCOPEN_GROUP_REQUEST_FIFO, 10264 {
    head: HLI_FIFO_HEAD,
    request: HLI_PLCOPEN_GROUP_REQUEST[10],
});

structure!(HLI_FIFO_HEAD, 24 {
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
});

structure!(HLI_PLCOPEN_GROUP_REQUEST, 1024 {
    anonym_data: HLI_ANONYM_GRP_REQUEST,
});

alias!(HLI_ANONYM_GRP_REQUEST: BYTE[1024]);

structure!(HLI_PLCOPEN_GROUP_HIGH_PRIOR_FIFO, 4120 {
    head: HLI_FIFO_HEAD,
    request: HLI_PLCOPEN_GROUP_REQUEST[4],
});

structure!(HLI_PLCOPEN_GROUP_RESPONSE_FIFO, 664 {
    head: HLI_FIFO_HEAD,
    response: HLI_PLCOPEN_GROUP_RESPONSE[10],
});

structure!(HLI_PLCOPEN_GROUP_RESPONSE, 64 {
    anonym_response: HLI_ANONYM_GRP_RESPONSE,
});

alias!(HLI_ANONYM_GRP_RESPONSE: BYTE[64]);

structure!(HLI_PLCOPEN_AXIS_IFC, 2512 {
    axis_state: DINT,
    next_job_id: UDINT,
    request: HLI_PLCOPEN_AXIS_REQUEST_FIFO,
    high_prior: HLI_PLCOPEN_AXIS_HIGH_PRIOR_FIFO,
    response: HLI_PLCOPEN_AXIS_RESPONSE_FIFO,
});

structure!(HLI_PLCOPEN_AXIS_REQUEST_FIFO, 1304 {
    head: HLI_FIFO_HEAD,
    request: HLI_PLCOPEN_AXIS_REQUEST[10],
});

structure!(HLI_PLCOPEN_AXIS_REQUEST, 128 {
    anonym_data: HLI_ANONYM_AXIS_REQUEST,
});

alias!(HLI_ANONYM_AXIS_REQUEST: BYTE[128]);

structure!(HLI_PLCOPEN_AXIS_HIGH_PRIOR_FIFO, 536 {
    head: HLI_FIFO_HEAD,
    request: HLI_PLCOPEN_AXIS_REQUEST[4],
});

structure!(HLI_PLCOPEN_AXIS_RESPONSE_FIFO, 664 {
    head: HLI_FIFO_HEAD,
    response: HLI_PLCOPEN_AXIS_RESPONSE[10],
});

structure!(HLI_PLCOPEN_AXIS_RESPONSE, 64 {
    anonym_response: HLI_ANONYM_AXIS_RESPONSE,
});

alias!(HLI_ANONYM_AXIS_RESPONSE: BYTE[64]);

structure!(HLI_PLCOPEN_PF_IFC, 568 {
    platform_state: DINT,
    next_job_id: UDINT,
    request: HLI_PLCOPEN_PF_REQUEST_FIFO,
    response: HLI_PLCOPEN_PF_RESPONSE_FIFO,
});

structure!(HLI_PLCOPEN_PF_REQUEST_FIFO, 280 {
    head: HLI_FIFO_HEAD,
    request: HLI_PLCOPEN_PF_REQUEST[2],
});

structure!(HLI_PLCOPEN_PF_REQUEST, 128 {
    anonym_data: HLI_ANONYM_PF_REQUEST,
});

alias!(HLI_ANONYM_PF_REQUEST: BYTE[128]);

structure!(HLI_PLCOPEN_PF_RESPONSE_FIFO, 280 {
    head: HLI_FIFO_HEAD,
    response: HLI_PLCOPEN_PF_RESPONSE[2],
});

structure!(HLI_PLCOPEN_PF_RESPONSE, 128 {
    anonym_response: HLI_ANONYM_PF_RESPONSE,
});

alias!(HLI_ANONYM_PF_RESPONSE: BYTE[128]);
