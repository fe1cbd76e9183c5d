import type { BasicType } from '#a2ui';
import type { Basic } from '../types.js';
import { Button } from './button.js';
import { ChoicePicker } from './choice-picker.js';
import { Icon } from './icon.js';
import { CheckBox, DateTimeInput, Slider, TextField } from './inputs.js';
import { Card, Column, Divider, List, Row } from './layout.js';
import { AudioPlayer, Image, Video } from './media.js';
import { Modal } from './modal.js';
import { Tabs } from './tabs.js';
import { Text } from './text.js';

export const COMPONENTS: { readonly [Type in BasicType]: Basic<Type> } = {
  ...{ Text, Image, Icon, Video, AudioPlayer },
  ...{ Row, Column, List, Card, Tabs, Modal, Divider },
  ...{ Button, TextField, CheckBox, ChoicePicker, Slider, DateTimeInput },
};
