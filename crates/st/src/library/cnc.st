TYPE
HLI_SHAPE : STRUCT
    version : STRING(23);
    ctmMax, chnMax, axMax : UDINT;
END_STRUCT

// Laid over attribut_r.data of an M or H function.
HLI_M_H_PROZESS : STRUCT
    nr : UDINT;
    time : DINT;
    satz_nr : UDINT;
    prg_zeilen_nr : UDINT;
    add_nr_r : DINT;
    nr_late_sync : UINT;
    fill_up_1 : UINT;
    synch_ctrl : DWORD;
END_STRUCT

HLI_PROG_NAME : STRUCT
    zeichen : STRING(259);
END_STRUCT

// Laid over rumpf.maske.err_mask of an error in an NC program.
HLI_RUMPF_NC_PROG : STRUCT
    log_pfad_nr : UINT;
    fill_up_1 : ARRAY[0..5] OF BYTE;
    prog_name : HLI_PROG_NAME;
    fill_up_2 : DINT;
    file_name : HLI_PROG_NAME;
    fileoffset : UDINT;
    satzoffset : UINT;
    tokenoffset : UINT;
    satz_nr : UDINT;
END_STRUCT
END_TYPE

FUNCTION_BLOCK MCV_HliInterface
VAR_INPUT Start : BOOL; END_VAR
VAR_OUTPUT
    Initialized, Busy, Error : BOOL;
    ErrorID : WORD;
    PlcHli, CncHli : HLI_SHAPE;
END_VAR
IF NOT Initialized THEN
    PlcHli.version := HLI_INTF_ISG_VERSION;
    PlcHli.ctmMax := 32;
    PlcHli.chnMax := HLI_SYS_CH_MAX;
    PlcHli.axMax := HLI_SYS_AX_MAX;
    CncHli := PlcHli;
    Initialized := TRUE;
END_IF
END_FUNCTION_BLOCK
