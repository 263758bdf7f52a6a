//! The Rust clients that `benches/run.py` times. Each prints one number.

use std::io::{Read, Write};
use std::net::{TcpListener, TcpStream};
use std::time::{Duration, Instant};

/// How long each measurement lasts.
const MEASURING_TIME: Duration = Duration::from_secs(1);

/// The calls between two looks at the clock, so that looking costs next to nothing.
const CALLS_A_BATCH: u32 = 100;

/// The AMS/TCP header: two reserved bytes, and the length of the rest.
const TCP_HEADER_SIZE: usize = 6;
const AMS_HEADER_SIZE: u32 = 32;

const ADS_READ: u16 = 2;
const ADS_READ_WRITE: u16 = 9;
const STATE_FLAGS_OF_A_REQUEST: u16 = 4;
const HANDLE_BY_NAME: u32 = 0xF003;
const VALUE_BY_HANDLE: u32 = 0xF005;

/// The seconds that one call of `work` takes.
fn seconds_a_call(mut work: impl FnMut()) -> f64 {
    let start = Instant::now();
    let mut calls = 0;
    while start.elapsed() < MEASURING_TIME {
        for _ in 0..CALLS_A_BATCH {
            work();
        }
        calls += CALLS_A_BATCH;
    }
    start.elapsed().as_secs_f64() / f64::from(calls)
}

/// Sends one ADS request, and returns the last four bytes of the frame that comes back.
fn exchange(stream: &mut TcpStream, request: &[u8]) -> u32 {
    stream.write_all(request).unwrap();

    // Every frame here is shorter than 256 bytes, so the low byte of its length is enough.
    let mut reply = [0; 256];
    let mut length = 0;
    while length < TCP_HEADER_SIZE + usize::from(reply[2]) {
        let count = stream.read(&mut reply[length..]).unwrap();
        assert!(count > 0, "the server has gone");
        length += count;
    }
    u32::from_le_bytes(reply[length - 4..length].try_into().unwrap())
}

/// A request to port 851, whose payload is `words` and then `data`.
fn request_frame(command: u16, words: &[u32], data: &[u8]) -> Vec<u8> {
    let payload = [bytemuck::cast_slice(words), data].concat();
    let payload_size = payload.len() as u32;
    let address = [&[127, 0, 0, 1, 1, 1][..], &851_u16.to_le_bytes()].concat();

    let mut frame = vec![0, 0];
    frame.extend((AMS_HEADER_SIZE + payload_size).to_le_bytes());
    frame.extend(&address); // The target.
    frame.extend(&address); // The source.
    frame.extend(command.to_le_bytes());
    frame.extend(STATE_FLAGS_OF_A_REQUEST.to_le_bytes());
    frame.extend(payload_size.to_le_bytes());
    frame.extend([0; 8]); // The error code and the invoke ID.
    frame.extend(payload);
    frame
}

/// The seconds that one read of four bytes by handle takes.
fn time_ads_read(port: &str) -> f64 {
    let mut stream = TcpStream::connect(format!("127.0.0.1:{port}")).unwrap();
    stream.set_nodelay(true).unwrap();

    let name = b"HLI_Global_Variables.gpCh[0]^.bahn_state.block_nr_r";
    let get_handle = request_frame(ADS_READ_WRITE, &[HANDLE_BY_NAME, 0, 4, name.len() as u32], name);
    let handle = exchange(&mut stream, &get_handle);

    let read = request_frame(ADS_READ, &[VALUE_BY_HANDLE, handle, 4], &[]);
    seconds_a_call(|| {
        exchange(&mut stream, &read);
    })
}

/// The seconds that one cycle takes, when a client steps `cycles` at a time.
fn time_cycle(instance: &str, cycles: u32) -> f64 {
    let client = hlisim::hli::Client::attach(instance).unwrap();
    let seconds = seconds_a_call(|| {
        client.step(cycles).unwrap();
    });
    seconds / f64::from(cycles)
}

/// Prints its port, and sends back whatever it gets: the least that any TCP server could do.
fn serve_echo() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    println!("{}", listener.local_addr().unwrap().port());

    for mut stream in listener.incoming().flatten() {
        stream.set_nodelay(true).unwrap();
        let mut buffer = [0; 256];
        while let Ok(count @ 1..) = stream.read(&mut buffer) {
            stream.write_all(&buffer[..count]).unwrap();
        }
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    match arguments[..] {
        ["echo"] => serve_echo(),
        ["ads", port] => println!("{}", time_ads_read(port)),
        ["step", instance, cycles] => println!("{}", time_cycle(instance, cycles.parse().unwrap())),
        _ => eprintln!("run `make bench`"),
    }
}
