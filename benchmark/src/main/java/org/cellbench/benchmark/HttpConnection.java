package org.cellbench.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.EventLoop;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.nio.NioSocketChannel;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.EmptyHttpHeaders;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpClientCodec;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.net.InetAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A connection to loopback that makes one request at a time, and opens again when it is needed. It uses only Netty's
 * codec, because a full client would use more processor time than the service does. It runs on the event loop.
 */
@SuppressWarnings("FutureReturnValueIgnored") // A write that fails closes the connection, and that is reported.
final class HttpConnection {
    private static final int LARGEST_ANSWER_BYTES = 1 << 20;

    /** The status is 0 if the connection broke. */
    record Answer(int status, HttpHeaders headers, String body) {
        static final Answer BROKEN = new Answer(0, EmptyHttpHeaders.INSTANCE, "");

        boolean succeeded() {
            return status / 100 == 2;
        }
    }

    private final EventLoop loop;
    private final int port;
    private final String token;
    private @Nullable Channel channel;
    private @Nullable Consumer<Answer> waiting;

    HttpConnection(EventLoop loop, int port, String token) {
        this.loop = loop;
        this.port = port;
        this.token = token;
    }

    /** A request without a body is a GET. */
    void send(String route, @Nullable String json, Consumer<Answer> then) {
        waiting = then;
        FullHttpRequest request = new DefaultFullHttpRequest(
                HttpVersion.HTTP_1_1,
                json == null ? HttpMethod.GET : HttpMethod.POST,
                route,
                Unpooled.wrappedBuffer(json == null ? new byte[0] : json.getBytes(UTF_8)));
        request.headers()
                .set(HttpHeaderNames.HOST, "localhost")
                .set(HttpHeaderNames.AUTHORIZATION, "Bearer " + token)
                .set(HttpHeaderNames.CONTENT_TYPE, "application/json")
                .setInt(HttpHeaderNames.CONTENT_LENGTH, request.content().readableBytes());
        if (channel != null) {
            channel.writeAndFlush(request);
            return;
        }
        ChannelFuture connecting = connect();
        Channel opened = connecting.channel();
        channel = opened;
        opened.closeFuture().addListener(closed -> {
            if (opened.equals(channel)) {
                channel = null;
                deliver(Answer.BROKEN);
            }
        });
        connecting.addListener(done -> opened.writeAndFlush(request));
    }

    private ChannelFuture connect() {
        return new Bootstrap()
                .group(loop)
                .channel(NioSocketChannel.class)
                .handler(new ChannelInitializer<>() {
                    @Override
                    protected void initChannel(Channel opened) {
                        opened.pipeline()
                                .addLast(
                                        new HttpClientCodec(),
                                        new HttpObjectAggregator(LARGEST_ANSWER_BYTES),
                                        new Reader());
                    }
                })
                .connect(InetAddress.getLoopbackAddress(), port);
    }

    /** A request that is under way is answered as broken. */
    void close() {
        if (channel != null) {
            channel.close();
        }
    }

    private void deliver(Answer answer) {
        Consumer<Answer> then = waiting;
        waiting = null;
        if (then != null) {
            then.accept(answer);
        }
    }

    private final class Reader extends SimpleChannelInboundHandler<FullHttpResponse> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, FullHttpResponse response) {
            if (!HttpUtil.isKeepAlive(response)) {
                channel = null;
                context.close();
            }
            deliver(new Answer(
                    response.status().code(),
                    response.headers(),
                    response.content().toString(UTF_8)));
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            context.close();
        }
    }
}
