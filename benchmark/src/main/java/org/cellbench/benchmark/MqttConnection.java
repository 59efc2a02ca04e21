package org.cellbench.benchmark;

import static io.netty.handler.codec.mqtt.MqttQoS.AT_LEAST_ONCE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.mqtt.MqttConnAckMessage;
import io.netty.handler.codec.mqtt.MqttConnectReturnCode;
import io.netty.handler.codec.mqtt.MqttDecoder;
import io.netty.handler.codec.mqtt.MqttEncoder;
import io.netty.handler.codec.mqtt.MqttFixedHeader;
import io.netty.handler.codec.mqtt.MqttMessage;
import io.netty.handler.codec.mqtt.MqttMessageBuilders;
import io.netty.handler.codec.mqtt.MqttMessageType;
import io.netty.handler.codec.mqtt.MqttPublishMessage;
import io.netty.handler.codec.mqtt.MqttPublishVariableHeader;
import io.netty.handler.codec.mqtt.MqttQoS;
import io.netty.handler.flush.FlushConsolidationHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.cellbench.protocol.Topic;

/**
 * A tester's connection to loopback, with the firmware's subscriptions. It uses only Netty's codec, because a full MQTT
 * client would use as much processor time as the edge agent does.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the link, and that is reported.
final class MqttConnection extends SimpleChannelInboundHandler<MqttMessage> implements TesterLink {
    private static final int MAX_UNACKNOWLEDGED = 32;
    private static final int LAST_PACKET_ID = 65_535;
    private static final int MAX_WRITES_PER_FLUSH = 256;

    /** Each callback is called on the event loop. */
    record Listener(Runnable onAcknowledged, Consumer<byte[]> onCommand, Runnable onClosed) {}

    final CompletableFuture<Boolean> subscribed = new CompletableFuture<>();
    private final String tester;
    private final String password;
    private final String commandTopic;
    private final String upTopic;
    private final String statusTopic;
    private final Listener listener;
    private final Channel channel;
    private int packetId;
    private int unacknowledged;

    /** This must be called on the event loop. */
    MqttConnection(EventLoop loop, int port, String tester, String password, Listener listener) {
        this.tester = tester;
        this.password = password;
        this.listener = listener;
        commandTopic = Topic.CMD.of(tester);
        upTopic = Topic.UP.of(tester);
        statusTopic = Topic.STATUS.of(tester);
        ChannelFuture connecting = new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel opened) {
                        opened.pipeline()
                                .addLast(
                                        new FlushConsolidationHandler(MAX_WRITES_PER_FLUSH, true),
                                        MqttEncoder.INSTANCE,
                                        new MqttDecoder(),
                                        MqttConnection.this);
                    }
                })
                .connect(InetAddress.getLoopbackAddress(), port);
        channel = connecting.channel();
        connecting.addListener(done -> {
            if (!done.isSuccess()) {
                subscribed.completeExceptionally(done.cause());
            }
        });
    }

    @Override
    public void publishUp(String json) {
        unacknowledged++;
        publish(upTopic, AT_LEAST_ONCE, json);
    }

    @Override
    public void publishStatus(String json, boolean hasNews) {
        publish(statusTopic, MqttQoS.AT_MOST_ONCE, json);
    }

    @Override
    public boolean hasRoom() {
        return unacknowledged < MAX_UNACKNOWLEDGED;
    }

    void publish(String topic, MqttQoS qos, String payload) {
        send(new MqttPublishMessage(
                new MqttFixedHeader(MqttMessageType.PUBLISH, false, qos, false, 0),
                new MqttPublishVariableHeader(topic, nextPacketId()),
                Unpooled.wrappedBuffer(payload.getBytes(UTF_8))));
    }

    @Override
    public void channelActive(ChannelHandlerContext context) {
        send(MqttMessageBuilders.connect()
                .clientId(tester)
                .cleanSession(true)
                .username(tester)
                .password(password.getBytes(UTF_8))
                .build());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, MqttMessage message) throws IOException {
        if (message.decoderResult().isFailure()) {
            throw new IOException("not MQTT", message.decoderResult().cause());
        }
        switch (message.fixedHeader().messageType()) {
            case CONNACK -> subscribe((MqttConnAckMessage) message);
            case SUBACK -> subscribed.complete(true);
            case PUBACK -> {
                unacknowledged--;
                listener.onAcknowledged().run();
            }
            case PUBLISH -> receive((MqttPublishMessage) message);
            default -> throw new IOException("unexpected " + message);
        }
    }

    private void subscribe(MqttConnAckMessage answer) throws IOException {
        MqttConnectReturnCode code = answer.variableHeader().connectReturnCode();
        if (code != MqttConnectReturnCode.CONNECTION_ACCEPTED) {
            throw new IOException(tester + " was refused: " + code);
        }
        send(MqttMessageBuilders.subscribe()
                .messageId(nextPacketId())
                .addSubscription(AT_LEAST_ONCE, commandTopic)
                .addSubscription(AT_LEAST_ONCE, Topic.ACK.of(tester))
                .build());
    }

    private void receive(MqttPublishMessage message) {
        MqttPublishVariableHeader header = message.variableHeader();
        if (message.fixedHeader().qosLevel() == AT_LEAST_ONCE) {
            send(MqttMessageBuilders.pubAck().packetId(header.packetId()).build());
        }
        if (header.topicName().equals(commandTopic)) {
            listener.onCommand().accept(ByteBufUtil.getBytes(message.payload()));
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        subscribed.completeExceptionally(cause);
        context.close();
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        subscribed.completeExceptionally(new IOException(tester + " was disconnected"));
        listener.onClosed().run();
    }

    private int nextPacketId() {
        packetId = packetId % LAST_PACKET_ID + 1;
        return packetId;
    }

    private void send(MqttMessage message) {
        channel.writeAndFlush(message);
    }
}
