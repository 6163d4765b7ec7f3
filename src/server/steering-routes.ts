import * as z from 'zod';
import { antennaSchema } from '../antenna/antenna.js';
import { aimSchema, shapeSchema } from '../beams/shape.js';
import { targetSchema } from '../home/station-settings.js';
import { timedScanSchema, timedSurveySchema, type Commands } from '../station/commands.js';
import { receiptSchema } from '../station/observe/observations.js';
import {
  headingRequestSchema,
  modeRequestSchema,
  reloadRequestSchema,
  scanRequestSchema,
  settingsRequestSchema,
  siteRequestSchema,
  surveyRequestSchema,
} from '../station/requests.js';
import { stateSchema } from '../station/state-schema.js';
import { fullStateOf, stateOf } from '../station/state.js';
import type { Station } from '../station/station.js';
import { checkupSchema } from '../tasks/checkup.js';
import { radioProgressSchema } from '../tasks/radio/radio-checks.js';
import { route, type Route } from './route.js';
import { setupRoutes } from './setup-routes.js';
import { signInRoutes } from './sign-in-routes.js';

const voltsSchema = z.array(z.number()).max(24);

const fixSchema = z.strictObject({
  latitudeDeg: z.number().min(-90).max(90),
  longitudeDeg: z.number().min(-180).max(180),
  accuracyM: z.number().positive().optional(),
  speedMps: z.number().min(0).optional(),
  courseDeg: z.number().min(0).max(360).optional(),
});

const signalSchema = z.strictObject({
  rssiDbm: z.number().min(-200).max(50).nullable().describe('Null if the robot was not heard.'),
  interferenceDbm: z
    .number()
    .min(-200)
    .max(50)
    .nullish()
    .describe('All else that was heard through the same beam, noise included.'),
  beamNumber: z
    .int()
    .optional()
    .describe('From the state. The reading is dropped if the beam has changed since.'),
});

export function steeringRoutes(station: Station, commands: Commands): Route[] {
  const { senses, lender } = station;
  /** A command that is answered, with the state, once it has taken effect. */
  const command = <Input>(
    method: Route['method'],
    path: string,
    summary: string,
    input: z.ZodType<Input> | undefined,
    act: (input: Input) => unknown,
  ): Route =>
    route({
      method,
      path,
      summary,
      input,
      output: stateSchema,
      async handle(given, isFromCommand) {
        await act(given);
        return (isFromCommand ? fullStateOf : stateOf)(station);
      },
    });

  return [
    route({
      method: 'GET',
      path: '/api/state',
      summary: 'The mode, the beam on the antenna, and the state of every source',
      output: stateSchema,
      handle: () => stateOf(station),
    }),
    route({
      method: 'GET',
      path: '/api/antenna',
      summary: 'The antenna that is steered, as an antenna file',
      output: antennaSchema,
      handle: () => station.setup.antenna,
    }),
    command('PUT', '/api/mode', 'Choose how the beam is steered', modeRequestSchema, ({ mode }) =>
      commands.setMode(mode),
    ),
    command('PUT', '/api/beam', 'Steer at a bearing, and switch to manual', aimSchema, (aim) =>
      commands.steer(aim),
    ),
    command(
      'PUT',
      '/api/shape',
      'Set the width, nulls and low rear, and keep the mode',
      shapeSchema,
      (shape) => commands.setShape(shape),
    ),
    command(
      'PUT',
      '/api/bias',
      'Set raw volts, and switch to manual',
      z.strictObject({ volts: voltsSchema }),
      ({ volts }) => commands.setBias(volts),
    ),
    command(
      'PUT',
      '/api/site',
      "Set the antenna's position, its heading, or both",
      siteRequestSchema,
      (site) => commands.setSite(site),
    ),
    command(
      'POST',
      '/api/site/from-robot',
      "Take the antenna's position from the robot, which stands beside it",
      undefined,
      () => commands.takeSiteFromRobot(),
    ),
    command(
      'PUT',
      '/api/target',
      "Fix a target, and steer at it in place of the robot's fixes",
      targetSchema,
      (place) => commands.setTarget(place),
    ),
    command('DELETE', '/api/target', 'Clear the fixed target', undefined, () =>
      commands.setTarget(null),
    ),
    command(
      'POST',
      '/api/heading',
      'Set the heading by the robot',
      headingRequestSchema,
      (request) => commands.findHeading(request),
    ),
    command(
      'PUT',
      '/api/settings',
      "Set the channel, the radio's power, or whether to adapt",
      settingsRequestSchema,
      (request) => commands.configure(request),
    ),
    {
      ...command(
        'POST',
        '/api/reload',
        'Take up the home folder now, rather than within a second',
        reloadRequestSchema,
        ({ unflagged }) => station.reload(unflagged),
      ),
      isBodyOptional: true,
    },
    route({
      method: 'POST',
      path: '/api/target',
      summary: "Report the robot's position",
      input: fixSchema,
      output: receiptSchema,
      handle: (fix) => senses.postFix(fix),
    }),
    route({
      method: 'POST',
      path: '/api/signal',
      summary:
        'Report a level read through the beam now on the antenna. The answer comes once the next beam has settled',
      input: signalSchema,
      output: receiptSchema,
      handle: ({ rssiDbm, beamNumber, interferenceDbm }) =>
        senses.postReading(rssiDbm ?? undefined, beamNumber, interferenceDbm ?? undefined),
    }),
    route({
      method: 'POST',
      path: '/api/scan',
      summary: 'Sweep the beam round, and say where the robot is',
      input: scanRequestSchema,
      output: timedScanSchema,
      handle: ({ count }) => commands.scan(count),
    }),
    route({
      method: 'GET',
      path: '/api/scan',
      summary: 'The last sweep',
      output: z.object({ scan: timedScanSchema.nullable() }),
      handle: () => ({ scan: commands.lastScan ?? null }),
    }),
    route({
      method: 'POST',
      path: '/api/survey',
      summary: 'Sweep the beam round, and say who is heard from which bearing',
      input: surveyRequestSchema,
      output: timedSurveySchema,
      handle: ({ durationS }) => commands.survey(durationS),
    }),
    route({
      method: 'GET',
      path: '/api/survey',
      summary: 'The last survey',
      output: z.object({ survey: timedSurveySchema.nullable() }),
      handle: () => ({ survey: commands.lastSurvey ?? null }),
    }),
    command(
      'DELETE',
      '/api/scan',
      "Stop the sweep or survey under way, or the doctor's test of the radio",
      undefined,
      () => commands.cancelScan(),
    ),
    route({
      method: 'POST',
      path: '/api/doctor',
      summary: 'Go through the checklist. The outputs move, and are put back',
      output: checkupSchema,
      handle: () => commands.doctor(),
    }),
    route({
      method: 'GET',
      path: '/api/doctor',
      summary: "How far the doctor's test of the radio has come, while it runs",
      output: z.object({ progress: radioProgressSchema.nullable() }),
      handle: () => ({ progress: commands.radioProgress ?? null }),
    }),
    route({
      method: 'POST',
      path: '/api/loan',
      summary:
        'Borrow the board for a procedure. Steering stops until it is returned, or unused for 10 s',
      input: z.strictObject({
        purpose: z.string().regex(/^[ -~]{1,60}$/, 'must be 1 to 60 plain characters'),
      }),
      output: z.object({ id: z.string() }),
      handle: ({ purpose }) => ({ id: lender.lend(purpose, true).id }),
    }),
    route({
      method: 'PUT',
      path: '/api/loan',
      summary: 'Set volts on the borrowed board, or only keep it',
      input: z.strictObject({ id: z.string(), volts: voltsSchema.optional() }),
      output: z.object({ volts: voltsSchema.optional() }),
      async handle({ id, volts }) {
        const loan = lender.renew(id);
        return { volts: volts && (await loan.set(volts)) };
      },
    }),
    route({
      method: 'POST',
      path: '/api/loan/reading',
      summary: "Wait for the station's next reading through the borrowed board",
      input: z.strictObject({ id: z.string() }),
      output: signalSchema.pick({ rssiDbm: true }),
      async handle({ id }) {
        lender.renew(id);
        const rssiDbm = (await senses.asSource().read(station.closing)) ?? null;
        // After a recall it would be of the station's own beam.
        lender.renew(id);
        return { rssiDbm };
      },
    }),
    command(
      'DELETE',
      '/api/loan',
      'Return the board',
      z.strictObject({ id: z.string() }),
      ({ id }) => lender.renew(id).release(),
    ),
    ...setupRoutes(station, commands),
    ...signInRoutes(station),
  ];
}
