//! Clients that misbehave, played with raw frames, and the address on which the server listens.

use std::io::{Read, Write};
use std::net::TcpStream;

use crate::common::{hlisim, unique_name};
use crate::support::{
    AdsInstance, PLC_PORT, REPLY_TIMEOUT, device, handle, receive_values, subscribe_to_changes,
};

// ADS commands
const READ: u16 = 2;
const READ_STATE: u16 = 4;
const ADD_NOTIFICATION: u16 = 6;
const READ_WRITE: u16 = 9;

// Index groups
const HANDLE_BY_NAME: u32 = 0xF003;
const SYMBOL_VERSION: u32 = 0xF008;
const SUM_READ_WRITE: u32 = 0xF082;

/// The bytes of a frame before its payload: 6 for AMS/TCP, and 32 for the AMS header.
const HEADERS_SIZE: usize = 38;

/// The bytes of the AMS header, which the length in the AMS/TCP header includes.
const AMS_HEADER_SIZE: u32 = 32;

/// Where a frame has the length of its payload.
const PAYLOAD_LENGTH_OFFSET: usize = 26;

/// A request to the PLC, whose payload is `fields` and then `data`.
fn request(command: u16, fields: &[u32], data: &[u8]) -> Vec<u8> {
    let mut payload: Vec<u8> = fields.iter().flat_map(|field| field.to_le_bytes()).collect();
    payload.extend(data);

    let payload_length = payload.len() as u32;
    let address = [&[127, 0, 0, 1, 1, 1][..], &PLC_PORT.to_le_bytes()].concat();
    let frame_kind = 0_u16;
    let request_flags = 4_u16;
    let error_and_invoke_id = [0; 8];

    let mut frame = Vec::new();
    frame.extend(frame_kind.to_le_bytes());
    frame.extend((AMS_HEADER_SIZE + payload_length).to_le_bytes());
    frame.extend(&address); // The target.
    frame.extend(&address); // The source.
    frame.extend(command.to_le_bytes());
    frame.extend(request_flags.to_le_bytes());
    frame.extend(payload_length.to_le_bytes());
    frame.extend(error_and_invoke_id);
    frame.extend(payload);
    frame
}

/// Opens a connection without an ADS client on it.
fn connect(server: &AdsInstance) -> TcpStream {
    let stream = TcpStream::connect(("127.0.0.1", server.port)).unwrap();
    stream.set_read_timeout(Some(REPLY_TIMEOUT)).unwrap();
    stream
}

/// Reads the next frame, and returns its payload.
fn read_reply(stream: &mut TcpStream) -> Vec<u8> {
    let mut headers = [0; HEADERS_SIZE];
    stream.read_exact(&mut headers).unwrap();
    let length_field = headers[PAYLOAD_LENGTH_OFFSET..].first_chunk().unwrap();

    let mut payload = vec![0; u32::from_le_bytes(*length_field) as usize];
    stream.read_exact(&mut payload).unwrap();
    payload
}

#[test]
fn a_malformed_frame_ends_only_its_own_connection() {
    let server = AdsInstance::start(&[]);
    let bystander = server.client();

    // An AMS/TCP header has two bytes for the kind of frame, and four for its length.
    let too_long = vec![0, 0, 255, 255, 255, 255];
    let unknown_kind = vec![7, 7, 0, 0, 0, 0];
    let mut wrong_length = request(READ_STATE, &[], &[]);
    wrong_length[PAYLOAD_LENGTH_OFFSET] = 9;

    for (bytes, cause) in [
        (too_long, "limit of 4 MiB"),
        (unknown_kind, "no kind of AMS frame"),
        (wrong_length, "length in an AMS header"),
    ] {
        let mut stream = connect(&server);
        stream.write_all(&bytes).unwrap();

        // A read of 0 bytes means that the server has closed the connection.
        assert_eq!(stream.read(&mut [0]).unwrap(), 0);
        server.instance.log_with(cause);
    }

    assert_eq!(device(&bystander, PLC_PORT).get_info().unwrap().name, "hlisim");
}

#[test]
fn split_and_merged_frames_are_answered_in_order() {
    let server = AdsInstance::start(&[]);
    let mut stream = connect(&server);
    stream.set_nodelay(true).unwrap();

    let whole_read = request(READ, &[SYMBOL_VERSION, 0, u32::MAX], &[]);
    let read_cut_short = request(READ, &[SYMBOL_VERSION], &[]);
    let unknown_command = request(77, &[], &[]);
    for part in [whole_read, read_cut_short, unknown_command].concat().chunks(7) {
        stream.write_all(part).unwrap();
    }

    // Each reply starts with a return code of four bytes. The first is success, with a length of 1 and the
    // version. The second is 0x705 (wrong size) with a length of 0, and the third 0x701 (unsupported).
    assert_eq!(read_reply(&mut stream), [0, 0, 0, 0, 1, 0, 0, 0, 1]);
    assert_eq!(read_reply(&mut stream), [5, 7, 0, 0, 0, 0, 0, 0]);
    assert_eq!(read_reply(&mut stream), [1, 7, 0, 0]);
}

#[test]
fn a_client_that_stops_reading_is_dropped_and_holds_nobody_up() {
    let server = AdsInstance::with_plc(&[]);
    let mut stuck = connect(&server);
    let client = server.client();
    let scans = handle(&client, "MAIN.scans");
    subscribe_to_changes(&client, &scans, 4).unwrap();

    // The stuck client asks for 60,000 bytes in every cycle, and reads none of them.
    let (group, offset) = ads::symbol::get_location(device(&client, PLC_PORT), "MAIN.block").unwrap();
    let cyclic = 3;
    // After the transmission mode come the longest delay, the period and four reserved fields.
    stuck
        .write_all(&request(ADD_NOTIFICATION, &[group, offset, 60_000, cyclic, 0, 0, 0, 0, 0, 0], &[]))
        .unwrap();
    server.instance.log_with("does not read its notifications");

    let scans_so_far = scans.read_value::<u32>().unwrap();
    let values = receive_values(&client, scans_so_far as usize);
    assert!(values.windows(2).all(|pair| pair[1] == pair[0] + 1));
}

#[test]
fn handles_beyond_the_limit_are_refused() {
    let server = AdsInstance::start(&[]);
    let mut stream = connect(&server);

    // A sum command bundles many requests. Eight sums of 8192 items reach the limit of 65,536 handles.
    // Each item has 16 bytes (group, offset, read length and write length), and the name.
    let name = b"HLI_Global_Variables.gNrCh";
    let name_length = name.len() as u32;
    let mut fields = vec![SUM_READ_WRITE, 8192, u32::MAX, 8192 * (16 + name_length)];
    fields.extend([HANDLE_BY_NAME, 0, 4, name_length].repeat(8192));
    let sum = request(READ_WRITE, &fields, &name.repeat(8192));

    for round in 0..9 {
        stream.write_all(&sum).unwrap();

        // The items' codes follow the sum's own code and length. 0x716 means that no handle is left.
        let reply = read_reply(&mut stream);
        let code_of_first_item = u16::from_le_bytes([reply[8], reply[9]]);
        assert_eq!(code_of_first_item, if round < 8 { 0 } else { 0x716 });
    }
}

#[test]
fn a_taken_port_or_a_bad_address_is_named() {
    let server = AdsInstance::start(&[]);
    let name = unique_name();

    hlisim(&["run", "--name", &name, "--ads", &server.port.to_string()])
        .ends_as_invalid()
        .says("already in use");
    hlisim(&["run", "--name", &name, "--ads", "part.nc"]).ends_as_invalid().says("takes PORT, IP or IP:PORT");
}
