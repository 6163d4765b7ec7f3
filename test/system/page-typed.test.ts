import { expect, it } from 'vitest';
import { eventually, usePage } from '../support/operator.js';

const { installed, open } = usePage();

it('stores what is typed key by key, shows it back, or refuses it with the cause', async () => {
  const station = await (await installed()).serve();
  const operator = await open(station.url, 'phone');
  const field = (label: string) => operator.page.getByRole('textbox', { name: label, exact: true });
  const type = async (label: string, text: string) => {
    await field(label).clear();
    await field(label).pressSequentially(text);
  };
  const stored = () => eventually(() => station.state());

  await type('Bearing, °', 'SW');
  await operator.press('Steer');
  await stored().toMatchObject({ bearingDeg: 225 });
  await type('Null toward, °', '90,200');
  await operator.press('Add null');
  await operator.sees('Null toward: The comma could mark decimals or thousands.');

  await operator.go('Set up');
  await type('Longitude, °', '9.19W');
  await type('Latitude, °', "38°43.2'N");
  expect(await field('Longitude, °').inputValue()).toBe('-9.19');
  await operator.press('Save the position');
  await stored().toMatchObject({ site: { latitudeDeg: 38.72, longitudeDeg: -9.19 } });
  await operator.sees('The position is saved');
  await type('Longitude, °', '-9.2W');
  await operator.press('Save the position');
  await operator.sees('together they are ambiguous', operator.region('Site'));
  await type('North, °', '38.73, -9.18');
  await operator.press('Steer at this target');
  await stored().toMatchObject({
    site: { longitudeDeg: -9.19 },
    target: { latitudeDeg: 38.73, longitudeDeg: -9.18 },
  });

  await type('Heading, °', '150,5');
  await operator.press('Save the heading');
  await stored().toMatchObject({ site: { headingDeg: 150.5 } });
  await type('Cable loss, dB', '1,5');
  await type('Power, dBm', '100 mW');
  await operator.press("Save the radio's figures");
  await operator.sees('Power: Give a plain number, in dBm.');
  await type('Power, dBm', '−3 dBm');
  await operator.press("Save the radio's figures");
  await stored().toMatchObject({ radio: { cableLossDb: 1.5, transmitPowerDbm: -3 } });
});
