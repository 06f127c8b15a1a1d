//! The names of the LEDs, once for each size of chip, so that an LED a chip lacks has no name.

macro_rules! leds {
    ($module:ident: $($number:literal $led:ident $flag:ident),+) => {
        pub(crate) mod $module {
            use core::ops::BitOr;

            use crate::Refusal;

            /// One LED pin. [`new`](Self::new) takes its number, and `u8::from` gives it. `|` and
            /// `collect` make a set. Chips with the same number of LEDs share this type, so
            /// the compiler's messages may name it by another chip's module.
            #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
            #[cfg_attr(feature = "defmt", derive(defmt::Format))]
            pub enum Led {
                $(#[doc = concat!("The pin LED", $number, ".")] $led = $number,)+
            }

            bitflags::bitflags! {
                /// A set of LED pins: bit n is the pin LEDn. Drivers ignore any other bits.
                #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
                pub struct Leds: u16 {
                    $(#[doc = concat!("The pin LED", $number, ".")] const $flag = 1 << $number;)+
                }
            }

            impl Led {
                /// Every LED of the chip, in order.
                pub const ALL: [Self; [$($number),+].len()] = [$(Self::$led),+];

                /// The LED with this number, counted from 0. In a `const`, use
                /// [`checked!`](crate::checked!), as in `checked!(Led::new(1))`.
                ///
                /// # Errors
                ///
                /// [`Refusal::NoSuchLed`], or [`Refusal::LedNumberTooHigh`] from 256 on.
                #[doc(alias("index", "from_index"))]
                pub const fn new(number: usize) -> Result<Self, Refusal> {
                    let count = Self::ALL.len() as u8;
                    match number {
                        $($number => Ok(Self::$led),)+
                        256.. => Err(Refusal::LedNumberTooHigh { given: number, count }),
                        _ => Err(Refusal::NoSuchLed { given: number as u8, count }),
                    }
                }

                /// The set that holds only this LED. Unlike `into` and `|`, this works in a `const`:
                /// `const KEYS: Leds = START.mask().union(STOP.mask());`.
                #[must_use]
                pub const fn mask(self) -> Leds {
                    Leds::from_bits_retain(1 << self as u8)
                }
            }

            impl Leds {
                /// Each LED of the set, in order.
                pub fn leds(self) -> impl DoubleEndedIterator<Item = Led> + Clone {
                    Led::ALL.iter().copied().filter(move |&led| self.contains(led.into()))
                }
            }

            impl<T: Into<Leds>> BitOr<T> for Led {
                type Output = Leds;

                fn bitor(self, other: T) -> Leds {
                    other.into() | self
                }
            }

            impl BitOr<Led> for Leds {
                type Output = Self;

                fn bitor(self, led: Led) -> Self {
                    self.union(led.into())
                }
            }

            impl FromIterator<Led> for Leds {
                fn from_iter<I: IntoIterator<Item = Led>>(leds: I) -> Self {
                    leds.into_iter().fold(Self::empty(), BitOr::bitor)
                }
            }

            impl TryFrom<u8> for Led {
                type Error = Refusal;

                fn try_from(given: u8) -> Result<Self, Refusal> {
                    Self::new(given.into())
                }
            }

            impl From<Led> for u8 {
                fn from(led: Led) -> Self {
                    led as u8
                }
            }

            impl From<Led> for Leds {
                fn from(led: Led) -> Self {
                    led.mask()
                }
            }

            #[cfg(feature = "defmt")]
            impl defmt::Format for Leds {
                fn format(&self, f: defmt::Formatter<'_>) {
                    crate::flags::format(f, "Leds", self);
                }
            }
        }
    };
}

leds!(two: 0 Led0 LED0, 1 Led1 LED1);
leds!(four: 0 Led0 LED0, 1 Led1 LED1, 2 Led2 LED2, 3 Led3 LED3);
leds!(eight:
    0 Led0 LED0, 1 Led1 LED1, 2 Led2 LED2, 3 Led3 LED3,
    4 Led4 LED4, 5 Led5 LED5, 6 Led6 LED6, 7 Led7 LED7
);
leds!(sixteen:
    0 Led0 LED0, 1 Led1 LED1, 2 Led2 LED2, 3 Led3 LED3,
    4 Led4 LED4, 5 Led5 LED5, 6 Led6 LED6, 7 Led7 LED7,
    8 Led8 LED8, 9 Led9 LED9, 10 Led10 LED10, 11 Led11 LED11,
    12 Led12 LED12, 13 Led13 LED13, 14 Led14 LED14, 15 Led15 LED15
);
