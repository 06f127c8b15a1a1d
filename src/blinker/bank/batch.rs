//! Lists of LEDs, each with its own light or level.

use super::{DIMMING_PSC, LevelRequest, Plan, Selector, Setting, State};
use crate::blinker::chip::{Chip, led_bits};
use crate::{Duty, Light, Refusal};

#[derive(Clone, Copy)]
struct Group {
    setting: Setting,
    changing_leds: u16,
}

pub(super) fn set_lights<C: Chip>(
    state: &mut State,
    lights: &[(C::Led, Light)],
) -> Result<(), Refusal> {
    let encoding = C::MAP.encoding;
    let (mut on, mut off) = (0, 0);
    // A chip has room for two settings, so the LEDs that need one must form two groups.
    let mut groups = [Group {
        setting: Setting::FREE,
        changing_leds: 0,
    }; 2];
    // A third setting does not end the loop, because a bad period is the better error to
    // report.
    let mut fits_two_channels = true;
    for &(led, light) in last_mentions::<C, _>(lights, state.gpios.declared) {
        let psc = match light {
            Light::Blink(period, _) => state.oscillator.prescaler(period)?,
            _ => DIMMING_PSC,
        };
        match light.duty() {
            Duty::ZERO => off |= led_bits::<C>(led),
            Duty::FULL => on |= led_bits::<C>(led),
            duty => {
                let setting = Setting::new(psc, duty);
                let can_take = |known| known == setting || known == Setting::FREE;
                let group = &mut groups[usize::from(!can_take(groups[0].setting))];
                fits_two_channels &= can_take(group.setting);
                group.setting = setting;
                // An LED that has its setting already counts as unnamed, and keeps its channel.
                match state.selector(encoding, led.into()) {
                    Selector::Channel(channel) if state.setting(encoding, channel) == setting => {}
                    _ => group.changing_leds |= led_bits::<C>(led),
                }
            }
        }
    }
    if !fits_two_channels {
        return Err(Refusal::NoFreeChannel);
    }

    let changing = on | off | groups[0].changing_leds | groups[1].changing_leds;
    let mut plan = Plan::new(state, encoding, changing);
    for &Group {
        setting,
        changing_leds: leds,
    } in &groups
    {
        if leds != 0 && !plan.has(setting) {
            if plan.free_channels() == 0 {
                return Err(Refusal::NoFreeChannel);
            }
            plan.add(setting);
        }
        plan.assign(&request(leds, setting.psc(), setting.duty()));
    }
    plan.assign(&request(on, DIMMING_PSC, Duty::FULL));
    plan.assign(&request(off, DIMMING_PSC, Duty::ZERO));
    plan.commit();
    Ok(())
}

pub(super) fn set_levels<C: Chip>(state: &mut State, levels: &[(C::Led, Duty)]) {
    let gpios = state.gpios;
    let named = levels
        .iter()
        .fold(0, |named, &(led, _)| named | led_bits::<C>(led));
    let mut plan = Plan::new(state, C::MAP.encoding, gpios.skip(named));
    plan.add_levels(
        last_mentions::<C, _>(levels, gpios.declared)
            .map(|&(led, duty)| request(led_bits::<C>(led), DIMMING_PSC, duty)),
    );
    let mut tied_leds = 0;
    for &(led, duty) in levels {
        let led = gpios.skip(led_bits::<C>(led));
        tied_leds &= !led;
        if plan.assign(&request(led, DIMMING_PSC, duty)) {
            tied_leds |= led;
        }
    }
    plan.keep_on_channel_zero(tied_leds);
    plan.commit();
}

/// Yields only the last entry for each LED of a list, and none for the `skipped` ones.
fn last_mentions<C: Chip, T>(
    list: &[(C::Led, T)],
    skipped: u16,
) -> impl Iterator<Item = &(C::Led, T)> {
    let mut mentioned = skipped;
    list.iter().rev().filter(move |&&(led, _)| {
        let new = mentioned & led_bits::<C>(led) == 0;
        mentioned |= led_bits::<C>(led);
        new
    })
}

fn request(leds: u16, psc: u8, duty: Duty) -> LevelRequest {
    LevelRequest::new(leds, psc, duty, duty.is_nearer_to_full())
}
