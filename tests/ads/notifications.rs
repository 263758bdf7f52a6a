//! Subscriptions: which samples arrive, and with what times.

use std::sync::Barrier;
use std::time::Duration;

use ads::notif::{Attributes, TransmissionMode};

use crate::support::{
    AdsInstance, PLC_PORT, VALUE_BY_HANDLE, device, handle, receive_samples, receive_values,
    subscribe_to_changes,
};

/// A timestamp counts ticks of 100 ns, and a cycle lasts 1 ms.
const TICKS_PER_CYCLE: u64 = 10_000;
const TICKS_PER_SECOND: u64 = 10_000_000;

/// Timestamps count from 1601.
const SECONDS_FROM_1601_TO_1970: u64 = 11_644_473_600;

#[test]
fn a_pulse_of_one_cycle_arrives_with_the_time_of_that_cycle() {
    let server = AdsInstance::with_plc(&["--clock", "stepped"]);
    let client = server.client();
    let pulse = handle(&client, "MAIN.pulse");
    subscribe_to_changes(&client, &pulse, 1).unwrap();

    server.instance.steps(&["run 700 cycles", "set MAIN.trigger := TRUE", "run 300 cycles"]);

    // The trigger is set after cycle 700, so the PLC raises the pulse in 701 and drops it in 702.
    let samples = receive_samples(&client, 3);
    let start = samples[0].timestamp;
    let cycles_and_values: Vec<(u64, u32)> =
        samples.iter().map(|sample| ((sample.timestamp - start) / TICKS_PER_CYCLE, sample.value)).collect();
    assert_eq!(cycles_and_values, [(0, 0), (701, 1), (702, 0)]);

    // The timestamps start from the wall clock, which is checked to within an hour.
    let start_since_1970 = start / TICKS_PER_SECOND - SECONDS_FROM_1601_TO_1970;
    let now_since_1970 = std::time::UNIX_EPOCH.elapsed().unwrap().as_secs();
    assert!(now_since_1970.abs_diff(start_since_1970) < 3600);
}

#[test]
fn a_cyclic_subscription_samples_at_its_period_until_it_is_deleted() {
    let server = AdsInstance::with_plc(&["--clock", "stepped"]);
    let client = server.client();
    let plc = device(&client, PLC_PORT);
    let scans = handle(&client, "MAIN.scans");
    let number = handle(&client, "MAIN.number");

    // The `ads` crate sends the number of milliseconds, and the server reads it in units of 100 ns. So this
    // period is 250,000 × 100 ns = 25 ms.
    let period = Duration::from_millis(250_000);
    let cyclic = Attributes::new(4, TransmissionMode::ServerCycle, Duration::ZERO, period);
    let subscription = plc.add_notification(VALUE_BY_HANDLE, scans.raw(), &cyclic).unwrap();
    server.instance.hlisim(&["step", "110"]).ok();
    assert_eq!(receive_values(&client, 5), [0, 25, 50, 75, 100]);

    // If the deleted subscription still sent samples, they would come before that of the next.
    plc.delete_notification(subscription).unwrap();
    server.instance.hlisim(&["step", "100"]).ok();
    let next_subscription = subscribe_to_changes(&client, &number, 2).unwrap();
    assert_eq!(receive_samples(&client, 1)[0].handle, next_subscription);
}

#[test]
fn a_hundred_clients_with_fifty_subscriptions_each_get_every_change() {
    let server = AdsInstance::with_plc(&[]);
    // The hundred clients and this thread meet at the barrier.
    let all_subscribed = Barrier::new(101);

    std::thread::scope(|scope| {
        for _ in 0..100 {
            scope.spawn(|| assert_fifty_subscriptions_get_every_change(&server, &all_subscribed));
        }

        all_subscribed.wait();
        server.instance.hlisim(&["set", "MAIN.isToggling", "TRUE"]).ok();
    });
}

/// One client that subscribes to `MAIN.toggles` fifty times, and then waits at `all_subscribed`.
fn assert_fifty_subscriptions_get_every_change(server: &AdsInstance, all_subscribed: &Barrier) {
    let client = server.client();
    let toggles = handle(&client, "MAIN.toggles");

    // The results are unwrapped only after the barrier, since a panic before it would hang the others.
    let subscriptions: Vec<_> = (0..50).map(|_| subscribe_to_changes(&client, &toggles, 4)).collect();
    all_subscribed.wait();

    // Each gets the value at the start, and 50 changes that are 20 ms apart.
    let samples = receive_samples(&client, 50 * 51);
    for subscription in subscriptions {
        let notification_handle = subscription.unwrap();
        let own_samples = samples.iter().filter(|sample| sample.handle == notification_handle);
        assert!(own_samples.map(|sample| sample.value).eq(0..=50));
    }
}
