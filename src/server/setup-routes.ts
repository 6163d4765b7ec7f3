import { noteProgress } from '../home/first-run.js';
import type { Commands } from '../station/commands.js';
import {
  boardRequestSchema,
  boardViewSchema,
  meteringRequestSchema,
  meteringSchema,
  trimRequestSchema,
} from '../station/setup/board-schemas.js';
import { BoardSetup } from '../station/setup/board.js';
import { SourceSetup } from '../station/setup/sources.js';
import { stepsOf } from '../station/setup/steps.js';
import type { Station } from '../station/station.js';
import { changeProgress, firstRunSchema, progressRequestSchema } from '../tasks/first-run.js';
import {
  sourcesRequestSchema,
  sourcesViewSchema,
  sourceTestsSchema,
} from '../tasks/sources/schemas.js';
import { route, type Route } from './route.js';

export function setupRoutes(station: Station, commands: Commands): Route[] {
  const { home } = station.setup;
  const [sources, board] = [new SourceSetup(station), new BoardSetup(station, commands)];
  return [
    route({
      method: 'GET',
      path: '/api/setup',
      summary: 'The steps from an empty home to tracking, and which is next',
      output: firstRunSchema,
      handle: () => stepsOf(station),
    }),
    route({
      method: 'PUT',
      path: '/api/setup',
      summary: 'Skip steps, or dismiss the reminder of them',
      input: progressRequestSchema,
      output: firstRunSchema,
      handle(request) {
        changeProgress(home, request);
        return stepsOf(station);
      },
    }),
    route({
      method: 'POST',
      path: '/api/setup/finish',
      summary: 'Take the last step: start tracking, in auto mode',
      output: firstRunSchema,
      async handle() {
        await commands.setMode('auto');
        noteProgress(home, { marks: { tracking: 'done' } });
        return stepsOf(station);
      },
    }),
    route({
      method: 'GET',
      path: '/api/sources',
      summary: 'The sources in force, each with its state',
      output: sourcesViewSchema,
      handle: () => sources.view(),
    }),
    route({
      method: 'PUT',
      path: '/api/sources',
      summary:
        'Store or remove sources. One that runs a program, or opens a file that is no serial port, is refused',
      input: sourcesRequestSchema,
      output: sourcesViewSchema,
      handle: (request) => sources.change(request),
    }),
    route({
      method: 'POST',
      path: '/api/sources/test',
      summary: 'Listen to sources without storing them, or to those in force if none is named',
      input: sourcesRequestSchema,
      output: sourceTestsSchema,
      handle: (request) => sources.test(request),
    }),
    route({
      method: 'GET',
      path: '/api/board',
      summary: 'The board, the built-in profiles, and the serial ports',
      output: boardViewSchema,
      handle: () => board.view(),
    }),
    route({
      method: 'PUT',
      path: '/api/board',
      summary: 'Choose a built-in profile. New hardware starts in manual, at its lowest volts',
      input: boardRequestSchema,
      output: boardViewSchema,
      handle: (request) => board.choose(request),
    }),
    route({
      method: 'PUT',
      path: '/api/board/metering',
      summary: "Check an element's readings, set the volts for its next, and switch to manual",
      input: meteringRequestSchema,
      output: meteringSchema,
      handle: (request) => board.meter(request),
    }),
    route({
      method: 'PUT',
      path: '/api/board/trim',
      summary: "Store each amplifier's gain and offset, as metered",
      input: trimRequestSchema,
      output: boardViewSchema,
      handle: (request) => board.trim(request),
    }),
  ];
}
